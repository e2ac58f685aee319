package org.telepresence.media.audio.receive;

import java.util.function.Consumer;
import org.telepresence.media.stream.ReceivedPacket;

/**
 * Splits a packet of redundant audio (RFC 2198 section 3).
 *
 * <pre>
 * { 1 type(7) timestamp offset(14) length(10) }...   0 type(7)   older blocks...   primary block
 * </pre>
 */
final class RedBlocks {
  private static final int HEADER_BYTES = 4;
  private static final int MAX_OLDER_BLOCKS = 32;

  private final Packet block = new Packet();

  /** Hands over each block that is not empty, oldest first; false if the packet is malformed. */
  boolean split(Packet packet, Consumer<Packet> blocks) {
    byte[] data = packet.payload;
    int older = 0;
    int olderBytes = 0;
    while ((older + 1) * HEADER_BYTES < packet.length && data[older * HEADER_BYTES] < 0) {
      olderBytes += length(data, older++ * HEADER_BYTES);
    }
    int offset = older * HEADER_BYTES + 1;
    if (older > MAX_OLDER_BLOCKS || offset + olderBytes > packet.length || data[offset - 1] < 0) {
      return false;
    }
    for (int i = 0; i <= older; i++) {
      int header = i * HEADER_BYTES;
      int length = i < older ? length(data, header) : packet.length - offset;
      block.copyFrom(packet, offset, length);
      block.payloadType = data[header] & 0x7F;
      if (i < older) {
        block.redundant = true;
        block.sequence -= older - i;
        block.timestamp -= ((data[header + 1] & 0xFF) << 6) | ((data[header + 2] & 0xFF) >> 2);
        block.senderTimeNs = ReceivedPacket.UNKNOWN_TIME;
      }
      if (length > 0) {
        blocks.accept(block);
      }
      offset += length;
    }
    return true;
  }

  private static int length(byte[] data, int header) {
    return ((data[header + 2] & 3) << 8) | (data[header + 3] & 0xFF);
  }
}
