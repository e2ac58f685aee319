package org.telepresence.media.rtp;

/** Any bytes as an RTP packet. */
public final class RtpFuzz {
  private RtpFuzz() {}

  public static void fuzzerTestOneInput(byte[] data) {
    RtpPacket packet = new RtpPacket();
    if (!packet.parse(Packet.copyOf(data))) {
      return;
    }
    if (packet.length() < 0 || packet.offset() + packet.length() > data.length) {
      throw new AssertionError("the payload lies outside the packet");
    }
    for (int id = 1; id <= 16; id++) {
      packet.extension(id, 1 + id % 3);
      packet.extensionEquals(id, new byte[] {'0'});
    }
  }
}
