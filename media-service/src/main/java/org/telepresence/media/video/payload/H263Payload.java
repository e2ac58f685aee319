package org.telepresence.media.video.payload;

import org.telepresence.media.stream.PacketizedFrame;

/**
 * H.263 over RTP (RFC 2190). Mode A starts at a group of blocks, mode B at a macroblock.
 *
 * <pre>
 * A: |F|P|SBIT |EBIT | SRC |I|U|S|A|  R  |DBQ| TRB |  TR  |
 * B: |F|P|SBIT |EBIT | SRC | QUANT | GOBN |   MBA   | R |
 *    |I|U|S|A| HMV1 | VMV1 | HMV2 | VMV2 |
 * </pre>
 */
final class H263Payload implements Packetizer, Depacketizer {
  private static final int ROOM = PacketizedFrame.MAX_PAYLOAD - 8;

  // A group of blocks that exceeds a packet is cut at a byte, and continued in mode B without the
  // macroblock fields. Receivers that join a frame's packets before decoding do not read them.
  // FFmpeg's mb_info option would give them, but it overruns its buffer on detailed pictures.
  @Override
  public void packetize(CodedFrame frame, PacketizedFrame out) {
    byte[] data = frame.data();
    Bits type = new Bits(data, 0, frame.length()).skip(35);
    int sourceFormat = type.read(3);
    int options = type.read(4);
    int start = 0;
    while (start < frame.length()) {
      int end = H263Stream.cut(data, start, ROOM, frame.length());
      if (H263Stream.startsSegment(data, start, frame.length())) {
        putInt(out, sourceFormat << 21 | options << 17);
      } else {
        putInt(out, 1 << 31 | sourceFormat << 21);
        putInt(out, options << 28);
      }
      out.put(data, start, end - start);
      out.endPacket();
      start = end;
    }
  }

  private static void putInt(PacketizedFrame out, int value) {
    for (int shift = 24; shift >= 0; shift -= 8) {
      out.put(value >> shift);
    }
  }

  @Override
  public boolean depacketize(byte[] data, int offset, int end, Assembly picture) {
    int flags = data[offset];
    int at = offset + ((flags & 0x80) == 0 ? 4 : (flags & 0x40) == 0 ? 8 : 12);
    if (at >= end) {
      return false;
    }
    CodedFrame frame = picture.frame();
    int start = frame.length();
    int ownBits = 0xff >> (flags >> 3 & 7);
    if (ownBits != 0xff && start > 0) {
      // This packet and the last one share a byte.
      byte[] joined = frame.data();
      joined[start - 1] = (byte) ((joined[start - 1] & ~ownBits) | (data[at++] & ownBits));
    }
    frame.append(data, at, end - at);
    H263Stream.classify(picture, start);
    return true;
  }
}
