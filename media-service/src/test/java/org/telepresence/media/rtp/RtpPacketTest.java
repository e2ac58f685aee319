package org.telepresence.media.rtp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.telepresence.media.session.Plans;

class RtpPacketTest {
  private static RtpPacket parse(String hex) {
    RtpPacket packet = new RtpPacket();
    assertThat(packet.parse(Packet.copyOf(HexFormat.of().parseHex(hex.replace(" ", ""))))).isTrue();
    packet.describe(Plans.VP8, new ExtensionIds(0, 1, 0, 0, 4), 0);
    return packet;
  }

  @Test
  void findsThePayloadBetweenCsrcsExtensionsAndPadding() {
    RtpPacket packet =
        parse("b1e0 1234 00000005 00000006 00000007 bede0002 109e0040 03000000 aabb 0002");

    assertThat(packet.marker()).isTrue();
    assertThat(packet.payloadType()).isEqualTo(96);
    assertThat(packet.wireSequence()).isEqualTo(0x1234);
    assertThat(packet.ssrc()).isEqualTo(6);
    assertThat(packet.length()).isEqualTo(2);
    assertThat(packet.data()[packet.offset()]).isEqualTo((byte) 0xaa);
    assertThat(packet.audioLevel()).isEqualTo(30);
    assertThat(packet.rotation()).isEqualTo(270);
  }

  @Test
  void readsTwoByteExtensions() {
    RtpPacket packet = parse("9060 0001 00000000 00000001 10000002 09000401 01000000");

    assertThat(packet.rotation()).isEqualTo(90);
    assertThat(packet.audioLevel()).isEqualTo(-1);
  }

  @Property(seed = "1", tries = 500)
  void anyBytesAreSafe(@ForAll @Size(min = 1, max = 60) byte[] bytes, @ForAll boolean extended) {
    bytes[0] = (byte) (0x80 | (bytes[0] & 0x31));
    if (extended && bytes.length > 16) {
      System.arraycopy(HexFormat.of().parseHex("bede0002"), 0, bytes, 12, 4);
    }
    RtpFuzz.fuzzerTestOneInput(bytes);
  }

  @Property(seed = "1", tries = 100)
  void whatIsWrittenIsRead(
      @ForAll @IntRange(max = 0xffff) int sequence, @ForAll int timestamp, @ForAll int ssrc) {
    Packet bytes = RtpHeader.start(new Packet(), 96, false, sequence, timestamp, ssrc);
    RtpHeader.reserveExtensions(bytes, new ExtensionIds(0, 0, 2, 3, 0));
    RtpHeader.stamp(bytes.put8(1), sequence ^ 1, 0);
    RtpPacket packet = new RtpPacket();

    assertThat(packet.parse(bytes)).isTrue();
    assertThat(packet.wireSequence()).isEqualTo(sequence);
    assertThat(packet.wireTimestamp()).isEqualTo(timestamp);
    assertThat(packet.ssrc()).isEqualTo(ssrc);
    assertThat(packet.extension(3, 2)).isEqualTo(sequence ^ 1);
    assertThat(packet.length()).isEqualTo(1);
  }
}
