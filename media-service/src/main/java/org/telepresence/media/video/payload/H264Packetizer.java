package org.telepresence.media.video.payload;

import org.telepresence.media.stream.PacketizedFrame;

/** Sends H.264 (RFC 6184) as single NAL units and, in mode 1, as FU-A fragments. */
final class H264Packetizer implements Packetizer {
  private static final int SEI = 6;
  private static final int DELIMITER = 9;
  private static final int FILLER = 12;
  private static final int FU_A = 28;

  private final boolean singleNal;

  H264Packetizer(boolean singleNal) {
    this.singleNal = singleNal;
  }

  @Override
  public void packetize(CodedFrame frame, PacketizedFrame out) {
    byte[] data = frame.data();
    int code = Bits.nextStartCode(data, 0, frame.length());
    while (code < frame.length()) {
      int start = code + 3;
      code = Bits.nextStartCode(data, start, frame.length());
      int end = code;
      while (end > start && data[end - 1] == 0) {
        end--;
      }
      int type = data[start] & 0x1f;
      if (end > start && type != SEI && type != DELIMITER && type != FILLER) {
        add(data, start, end, out);
      }
    }
  }

  private void add(byte[] data, int start, int end, PacketizedFrame out) {
    if (end - start <= PacketizedFrame.MAX_PAYLOAD) {
      out.put(data, start, end - start);
      out.endPacket();
      return;
    }
    if (singleNal) {
      throw new IllegalStateException("the encoder made a slice too large for one packet");
    }
    int piece = Bits.evenPiece(end - start - 1, PacketizedFrame.MAX_PAYLOAD - 2);
    for (int at = start + 1; at < end; at += piece) {
      out.put((data[start] & 0xe0) | FU_A);
      out.put((at == start + 1 ? 0x80 : 0) | (at + piece >= end ? 0x40 : 0) | (data[start] & 0x1f));
      out.put(data, at, Math.min(piece, end - at));
      out.endPacket();
    }
  }
}
