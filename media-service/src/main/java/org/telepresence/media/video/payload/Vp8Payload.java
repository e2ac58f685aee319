package org.telepresence.media.video.payload;

import org.telepresence.media.stream.PacketizedFrame;

/**
 * VP8 over RTP (RFC 7741). The descriptor of section 4.2:
 *
 * <pre>
 *      |X|R|N|S|R| PID |
 * X:   |I|L|T|K| RSV   |
 * I:   |M| PictureID   |  (M: one more byte)
 * L:   |   TL0PICIDX   |
 * T/K: |TID|Y| KEYIDX  |
 * </pre>
 */
final class Vp8Payload implements Packetizer, Depacketizer {
  private static final int START = 0x10;

  // No picture id is written: a receiver moves between shared encoders, whose ids would jump. The
  // transport adds ids of the receiver's own where FEC calls for them.
  @Override
  public void packetize(CodedFrame frame, PacketizedFrame out) {
    int piece = Bits.evenPiece(frame.length(), PacketizedFrame.MAX_PAYLOAD - 1);
    for (int at = 0; at < frame.length(); at += piece) {
      out.put(at == 0 ? START : 0);
      out.put(frame.data(), at, Math.min(piece, frame.length() - at));
      out.endPacket();
    }
  }

  @Override
  public boolean depacketize(byte[] data, int offset, int end, Assembly picture) {
    int at = offset + 1;
    if ((data[offset] & 0x80) != 0 && at < end) {
      int present = data[at++];
      if ((present & 0x80) != 0 && at < end) {
        at += (data[at] & 0x80) != 0 ? 2 : 1;
      }
      at += (present & 0x40) != 0 ? 1 : 0;
      at += (present & 0x30) != 0 ? 1 : 0;
    }
    if (at >= end) {
      return false;
    }
    if ((data[offset] & (START | 0x07)) == START) {
      picture.begin((data[at] & 1) == 0);
    } else {
      picture.proceed();
    }
    picture.frame().append(data, at, end - at);
    return true;
  }
}
