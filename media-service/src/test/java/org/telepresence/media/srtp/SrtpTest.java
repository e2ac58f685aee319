package org.telepresence.media.srtp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.telepresence.common.media.TransportPlan.Suite;
import org.telepresence.media.rtp.Drop;
import org.telepresence.media.rtp.Packet;
import org.telepresence.media.rtp.RtpHeader;

class SrtpTest {
  private static final MasterKey KEY =
      new MasterKey(Suite.AEAD_AES_128_GCM, new byte[16], new byte[12]);

  private final SrtpSender sender = new SrtpSender(KEY);
  private final SrtpReceiver receiver = new SrtpReceiver(KEY);

  private static Packet plain(int ssrc, int sequence) {
    return RtpHeader.start(new Packet(), 0, false, sequence, 0, ssrc).padTo(40);
  }

  private Packet secret(int ssrc, int sequence) {
    Packet packet = plain(ssrc, sequence);
    assertThat(sender.protectRtp(packet)).isTrue();
    return packet;
  }

  @Test
  void aSourceKeepsItsRolloverCounterThroughAnothersTurnAndAFloodOfForgeries() {
    for (int sequence = 20_000; sequence <= 200_000; sequence += 20_000) {
      assertThat(receiver.unprotectRtp(secret(1, sequence), 0)).isNull();
    }
    assertThat(receiver.unprotectRtp(secret(2, 7), 0)).isNull();
    assertThat(IntStream.range(100, 400).mapToObj(ssrc -> receiver.unprotectRtp(plain(ssrc, 1), 0)))
        .containsOnly(Drop.SRTP_AUTHENTICATION, Drop.SSRC_LIMIT);

    Packet resumed = secret(1, 200_001);
    assertThat(receiver.unprotectRtp(resumed, 0)).isNull();
    assertThat(resumed.toArray()).isEqualTo(plain(1, 200_001).toArray());
  }

  @Test
  void aStreamThatHasRolledOverElsewhereIsPickedUpWithinAFewPackets() {
    int start = 30 * 65_536;
    for (int sequence = 0; sequence < start; sequence += 16_384) {
      secret(1, sequence);
    }
    long dropped =
        IntStream.range(start, start + 20)
            .filter(sequence -> receiver.unprotectRtp(secret(1, sequence), 0) != null)
            .count();

    assertThat(dropped).isEqualTo(7);
  }

  @Test
  void aRetransmissionFromBeforeTheWrapIsTheSameCiphertext() {
    secret(1, 40_000);
    Packet first = secret(1, 65_530);
    secret(1, 65_600);

    assertThat(secret(1, 65_530).toArray()).isEqualTo(first.toArray());
  }

  @Test
  void theLeastRecentlyUsedSourceMakesRoom() {
    SsrcTable<String> table = new SsrcTable<>();
    for (int ssrc = 0; ssrc < 100; ssrc++) {
      table.put(ssrc, "state");
      assertThat(table.get(0)).isNotNull();
    }

    assertThat(IntStream.range(0, 100).filter(ssrc -> table.get(ssrc) != null))
        .hasSize(SsrcTable.CAPACITY);
  }

  @Property(seed = "1", tries = 300)
  void noBytesPass(@ForAll @Size(min = 1, max = 80) byte[] bytes) {
    bytes[0] = (byte) (0x80 | (bytes[0] & 0x3f));
    SrtpFuzz.fuzzerTestOneInput(bytes);
  }
}
