package org.telepresence.media.audio.send;

import org.telepresence.media.audio.codec.Encoder;

/** Sends each payload a second time, inside the next packet (RFC 2198 section 3). */
final class RedPacker {
  private static final int MAX_BLOCK = 1023;
  private static final int HEADER_BYTES = 5;

  private final byte[] previous = new byte[Encoder.MAX_PAYLOAD];
  private int previousLength;

  /** The next payload will not follow the last. */
  void interrupt() {
    previousLength = 0;
  }

  void continueFrom(RedPacker other) {
    remember(other.previous, other.previousLength);
  }

  /**
   * Writes the packet and returns its length.
   *
   * @param ticks the RTP time since the payload before
   */
  int pack(byte[] payload, int length, int payloadType, int ticks, byte[] out) {
    boolean fits =
        previousLength <= MAX_BLOCK
            && HEADER_BYTES + previousLength + length <= Encoder.MAX_PAYLOAD;
    int older = fits ? previousLength : 0;
    int at = 0;
    if (older > 0) {
      out[at++] = (byte) (0x80 | payloadType);
      out[at++] = (byte) (ticks >> 6);
      out[at++] = (byte) ((ticks << 2) | (older >> 8));
      out[at++] = (byte) older;
    }
    out[at++] = (byte) payloadType;
    System.arraycopy(previous, 0, out, at, older);
    System.arraycopy(payload, 0, out, at + older, length);
    remember(payload, length);
    return at + older + length;
  }

  private void remember(byte[] payload, int length) {
    System.arraycopy(payload, 0, previous, 0, length);
    previousLength = length;
  }
}
