package org.telepresence.media.video.payload;

import org.telepresence.common.media.Codec;
import org.telepresence.media.stream.PacketizedFrame;

/** Cuts one stream's pictures into RTP payloads. */
public interface Packetizer {
  /** Adds the payloads of one picture, none above {@link PacketizedFrame#MAX_PAYLOAD}. */
  void packetize(CodedFrame frame, PacketizedFrame out);

  /**
   * A packetizer for one stream.
   *
   * @param singleNal H.264 packetization mode 0
   */
  static Packetizer of(Codec codec, boolean singleNal) {
    return switch (codec) {
      case VP8 -> new Vp8Payload();
      case H264_BP, H264_MP -> new H264Packetizer(singleNal);
      case H263 -> new H263Payload();
      case H263_PLUS -> new H263PlusPayload();
      case MP4V_ES -> new Mpeg4Payload("");
      case THEORA -> new TheoraPacketizer();
      default -> throw new IllegalArgumentException(codec + " is not a video codec");
    };
  }
}
