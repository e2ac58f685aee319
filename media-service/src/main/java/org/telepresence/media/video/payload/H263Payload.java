package org.telepresence.media.video.payload;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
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
  private static final int MACROBLOCK_ENTRY = 12;

  @Override
  public void packetize(CodedFrame frame, PacketizedFrame out) {
    byte[] data = frame.data();
    Bits type = new Bits(data, 0, frame.length()).skip(35);
    int sourceFormat = type.read(3);
    int options = type.read(4);
    ByteBuffer cuts = ByteBuffer.wrap(frame.macroblocks()).order(ByteOrder.LITTLE_ENDIAN);
    int startBit = 0;
    int startEntry = -1;
    while (startBit < frame.length() * 8) {
      int start = startBit / 8;
      int endBit = frame.length() * 8;
      int endEntry = -1;
      if (frame.length() - start > ROOM) {
        endBit = 8 * H263Stream.lastSegment(data, start, start + ROOM, frame.length());
        if (endBit < 0) {
          endEntry = lastCut(cuts, startBit, (start + ROOM) * 8);
          endBit = endEntry < 0 ? (start + ROOM) * 8 : cuts.getInt(endEntry);
        }
      }
      int first = (startBit % 8) << 27 | (-endBit & 7) << 24 | sourceFormat << 21;
      if (startBit % 8 == 0 && H263Stream.startsSegment(data, start, frame.length())) {
        putInt(out, first | options << 17);
      } else {
        putModeB(out, first, options, cuts, startEntry);
      }
      out.put(data, start, (endBit + 7) / 8 - start);
      out.endPacket();
      startBit = endBit;
      startEntry = endEntry;
    }
  }

  private static int lastCut(ByteBuffer cuts, int afterBit, int limitBit) {
    for (int at = cuts.limit() - MACROBLOCK_ENTRY; at >= 0; at -= MACROBLOCK_ENTRY) {
      if (cuts.getInt(at) > afterBit && cuts.getInt(at) <= limitBit) {
        return at;
      }
    }
    return -1;
  }

  private static void putModeB(
      PacketizedFrame out, int first, int options, ByteBuffer cuts, int entry) {
    int position = 0;
    int vectors = 0;
    if (entry >= 0) {
      position =
          (cuts.get(entry + 4) & 0x1f) << 16
              | (cuts.get(entry + 5) & 0x1f) << 11
              | (cuts.getShort(entry + 6) & 0x1ff) << 2;
      for (int i = 8; i < MACROBLOCK_ENTRY; i++) {
        vectors = vectors << 7 | (cuts.get(entry + i) & 0x7f);
      }
    }
    putInt(out, 1 << 31 | first | position);
    putInt(out, options << 28 | vectors);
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
