package org.telepresence.media.ice;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.telepresence.media.rtp.Packet;
import org.telepresence.media.udp.DatagramHandler;
import org.telepresence.media.udp.Path;

class StunTest {
  /** RFC 5769 section 2.1. */
  private static final byte[] SAMPLE_REQUEST =
      HexFormat.of()
          .parseHex(
              "000100582112a442b7e7a701bc34d686fa87dfae802200105354554e207465737420636c69656e74"
                  + "002400046e0001ff80290008932ff9b151263b36000600096576746a3a68367659202020"
                  + "000800149aeaa70cbfd8cb56781ef2b5b2d3f249c1b571a280280004e57a3bcf");

  private static final String CANDIDATE =
      "7 1 UDP 1686052607 ::1 5000 typ srflx raddr 0.0.0.0 rport 0";

  private static Path from(int port) {
    return new Path(
        (packet, to) -> {}, new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
  }

  @Test
  void checksTheIntegrityOfTheSampleRequest() {
    StunMessage message = StunMessage.parse(Packet.copyOf(SAMPLE_REQUEST));

    assertThat(message.localUfrag()).isEqualTo("evtj");
    assertThat(message.isSignedWith("VOkJxbRl1RmTxUk/WvJxBt".getBytes(UTF_8))).isTrue();
    assertThat(message.isSignedWith("VOkJxbRl1RmTxUk/WvJxBu".getBytes(UTF_8))).isFalse();
  }

  @Test
  void onlyUdpCandidatesWithLiteralAddressesAreUsed() {
    CandidateLine line = CandidateLine.parse(CANDIDATE).orElseThrow();

    assertThat(line.address().getPort()).isEqualTo(5000);
    assertThat(CandidateLine.parse(line.text())).contains(line);
    assertThat(CandidateLine.parse("1 1 udp 1 a.local 5000 typ host")).isEmpty();
    assertThat(CandidateLine.parse("1 1 tcp 1 127.0.0.1 9 typ host tcptype active")).isEmpty();
    assertThat(CandidateLine.parse("1 1 udp 1 127.0.0.1 70000 typ host")).isEmpty();
  }

  @Test
  void aPeerMayCheckFromOnlySoManyAddressesAndLeavesNoneBehind() {
    IceDirectory directory = new IceDirectory();
    IceRoute route = new IceRoute(directory, (packet, from, via, nowNs) -> {}, Runnable::run);

    assertThat(IntStream.range(1, 500).filter(port -> route.onChecked(from(port))).count())
        .isEqualTo(IceRoute.MAX_ADDRESSES);
    assertThat(directory.byAddress).hasSize(IceRoute.MAX_ADDRESSES);
    route.close();
    assertThat(directory.byAddress).isEmpty();
  }

  @Test
  void aCheckAloneCannotTakeAnotherCallsAddress() {
    IceDirectory directory = new IceDirectory();
    DatagramHandler first = (packet, from, via, nowNs) -> {};
    new IceRoute(directory, first, Runnable::run).onAnswered(0, from(5000), 0);
    IceRoute second = new IceRoute(directory, (packet, from, via, nowNs) -> {}, Runnable::run);

    second.onChecked(from(5000));
    second.close();
    assertThat(directory.byAddress.values()).containsExactly(first);
  }

  @Property(seed = "1", tries = 500)
  void damageIsSafe(@ForAll @IntRange(max = 99) int at, @ForAll byte value) {
    // Without its fingerprint, which would catch all of it.
    byte[] message = Arrays.copyOf(SAMPLE_REQUEST, 100);
    message[3] = 80;
    message[at] = value;
    StunFuzz.fuzzerTestOneInput(message);
    byte[] line = CANDIDATE.getBytes(UTF_8);
    line[at % line.length] = value;
    StunFuzz.fuzzerTestOneInput(line);
  }
}
