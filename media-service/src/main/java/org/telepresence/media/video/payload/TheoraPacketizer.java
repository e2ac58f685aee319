package org.telepresence.media.video.payload;

import java.util.Arrays;
import org.telepresence.media.stream.PacketizedFrame;

/**
 * Sends Theora as {@link TheoraDepacketizer} describes, with its configuration before each key
 * frame.
 */
final class TheoraPacketizer implements Packetizer {
  private static final int ROOM = PacketizedFrame.MAX_PAYLOAD - 6;

  private int ident;

  @Override
  public void packetize(CodedFrame frame, PacketizedFrame out) {
    if (frame.key()) {
      ident = Arrays.hashCode(frame.configuration());
      byte[] packed = TheoraHeaders.pack(frame.configuration());
      // RFC 5215 section 3.1.1: the length counts the headers, not the numbers before them.
      int uncounted = TheoraHeaders.packedLengths(frame.configuration()).length;
      add(TheoraDepacketizer.CONFIGURATION, packed, packed.length, uncounted, out);
    }
    add(TheoraDepacketizer.PICTURE, frame.data(), frame.length(), 0, out);
  }

  private void add(int type, byte[] data, int length, int uncounted, PacketizedFrame out) {
    int piece = Bits.evenPiece(length, ROOM);
    for (int at = 0; at < length; at += piece) {
      int size = Math.min(piece, length - at);
      int fragment =
          at == 0
              ? TheoraDepacketizer.FIRST
              : at + size < length ? TheoraDepacketizer.MIDDLE : TheoraDepacketizer.LAST;
      int declared = at == 0 ? size - uncounted : size;
      out.put(ident >> 16);
      out.put(ident >> 8);
      out.put(ident);
      out.put(type << 4 | (size == length ? 1 : fragment << 6));
      out.put(declared >> 8);
      out.put(declared);
      out.put(data, at, size);
      out.endPacket();
    }
  }
}
