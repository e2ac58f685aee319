package org.telepresence.media.video.payload;

import org.telepresence.media.stream.PacketizedFrame;

/**
 * H.263+ over RTP (RFC 4629). P stands for the two zero bytes of a start code.
 *
 * <pre>
 * |   RR    |P|V|   PLEN    |PEBIT|
 * </pre>
 */
final class H263PlusPayload implements Packetizer, Depacketizer {
  private static final int P = 0x04;
  private static final int V = 0x02;
  private static final byte[] ZEROS = {0, 0};

  @Override
  public void packetize(CodedFrame frame, PacketizedFrame out) {
    byte[] data = frame.data();
    int start = 0;
    while (start < frame.length()) {
      boolean segment = H263Stream.startsSegment(data, start, frame.length());
      start += segment ? ZEROS.length : 0;
      int end = H263Stream.cut(data, start, PacketizedFrame.MAX_PAYLOAD - 2, frame.length());
      out.put(segment ? P : 0);
      out.put(0);
      out.put(data, start, end - start);
      out.endPacket();
      start = end;
    }
  }

  @Override
  public boolean depacketize(byte[] data, int offset, int end, Assembly picture) {
    if (end - offset < 2) {
      return false;
    }
    int extraHeader = Bits.u16(data, offset) >> 3 & 0x3f;
    int at = offset + 2 + ((data[offset] & V) != 0 ? 1 : 0) + extraHeader;
    if (at > end) {
      return false;
    }
    CodedFrame frame = picture.frame();
    int start = frame.length();
    if ((data[offset] & P) != 0) {
      frame.append(ZEROS, 0, ZEROS.length);
    }
    frame.append(data, at, end - at);
    H263Stream.classify(picture, start);
    return true;
  }
}
