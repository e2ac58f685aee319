package org.telepresence.media.repair;

import org.telepresence.common.media.Codec;
import org.telepresence.media.rtp.RtpPacket;

/** Remembers how the last media packet ended, to tell whether a gap after it held any picture. */
final class FrameEdge {
  private static final int PICTURE_ID_MASK = 0x7fff;

  private boolean frameEnded;
  private long timestamp;
  private int pictureId = -1;

  static boolean isFiller(RtpPacket packet) {
    return packet.length() == 0 || packet.format().codec() == Codec.ULPFEC;
  }

  void note(RtpPacket packet) {
    frameEnded = packet.marker();
    timestamp = packet.timestamp();
    pictureId = frameEnded ? pictureId(packet) : -1;
  }

  /** True only if it is certain that no media lies between the two. */
  boolean isFollowedDirectlyBy(RtpPacket packet) {
    if (!frameEnded) {
      return false;
    }
    if (isFiller(packet)) {
      return packet.length() > 0 && packet.timestamp() == timestamp;
    }
    // RFC 7741 section 4.2: S=1 in partition 0 starts a picture.
    return pictureId >= 0
        && (packet.bytes().u8(packet.offset()) & 0x17) == 0x10
        && pictureId(packet) == ((pictureId + 1) & PICTURE_ID_MASK);
  }

  /** VP8's 15-bit picture id, or -1. */
  private static int pictureId(RtpPacket packet) {
    if (packet.format().codec() != Codec.VP8 || packet.length() < 4) {
      return -1;
    }
    int descriptor = packet.bytes().i32(packet.offset());
    return (descriptor & 0x80808000) == 0x80808000 ? descriptor & PICTURE_ID_MASK : -1;
  }
}
