package org.telepresence.signaling.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class FramerTest {
  private static final String FULL = "INFO a SIP/2.0\r\nContent-Length: 4\r\n\r\n\r\n\r\n";
  private static final String COMPACT = "INFO b SIP/2.0\r\nL :\r\n 2\r\n\r\nab";
  private static final String BARE = "BYE c SIP/2.0\nTo: x\n\n";
  private static final String STREAM = FULL + "\r\n\r\n" + COMPACT + "\r\n" + BARE;

  @Property(tries = 40, seed = "1")
  void messagesAndPingsComeOutWhereverTheReadsEnd(@ForAll @IntRange(min = 1, max = 120) int step) {
    assertThat(events(STREAM, step)).containsExactly(hex(FULL), "ping", hex(COMPACT), hex(BARE));
  }

  @Example
  void aLengthThatCannotBeTrustedEndsTheStream() {
    for (String length : List.of("-1", "x", "2147483648", "61441", "1\r\nl: 2")) {
      assertThat(events("INFO a SIP/2.0\r\nl: " + length + "\r\n\r\n" + FULL, 7))
          .containsExactly("broken");
    }
  }

  @Example
  void endlessHeadersEndTheStream() {
    assertThat(events("INFO a SIP/2.0\r\n" + "X: y\r\n".repeat(3000), 512))
        .containsExactly("broken");
  }

  @Property(tries = 500, seed = "1")
  void damagedStreamsAreCutTheSameEitherWay(@ForAll("damaged") byte[] data) {
    FramerFuzz.fuzzerTestOneInput(data);
  }

  @Provide
  Arbitrary<byte[]> damaged() {
    return Mutations.of(STREAM);
  }

  private static List<String> events(String stream, int step) {
    return FramerFuzz.events(stream.getBytes(UTF_8), step);
  }

  private static String hex(String message) {
    return HexFormat.of().formatHex(message.getBytes(UTF_8));
  }
}
