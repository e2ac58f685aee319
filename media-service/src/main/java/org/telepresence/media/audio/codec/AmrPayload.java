package org.telepresence.media.audio.codec;

/**
 * AMR-NB's RTP payload (RFC 4867 section 4), one channel, without interleaving or CRCs. Frames go
 * in and out in the storage format of section 5.3.
 *
 * <pre>
 * bandwidth-efficient: CMR(4)        { F FT(4) Q }...        frame bits...            padding
 * octet-aligned:       CMR(4) 0000   { F FT(4) Q 00 }...     { frame bits, padding }...
 * </pre>
 */
final class AmrPayload {
  static final int FIRST_NON_SPEECH = 8;
  static final int MAX_FRAME_BYTES = 32;

  private static final int NO_REQUEST = 15;

  /** By frame type: eight modes, the silence descriptor, six that are not allowed, no data. */
  private static final int[] FRAME_BITS = {
    95, 103, 118, 134, 148, 159, 204, 244, 39, -1, -1, -1, -1, -1, -1, 0
  };

  private final boolean aligned;
  private final int headerBits;
  private final int entryBits;

  AmrPayload(boolean aligned) {
    this.aligned = aligned;
    this.headerBits = aligned ? 8 : 4;
    this.entryBits = aligned ? 8 : 6;
  }

  static int bitrate(int mode) {
    return FRAME_BITS[mode] * 50;
  }

  static int requestedMode(byte[] payload) {
    return Bits.read(payload, 0, 4);
  }

  /** How many frames a payload holds, or -1 if its size does not fit its table of contents. */
  int frameCount(byte[] payload, int length) {
    int frameBits = 0;
    for (int count = 1; entry(count) <= 8 * length; count++) {
      int type = frameType(payload, count - 1);
      if (FRAME_BITS[type] < 0) {
        return -1;
      }
      frameBits += space(type);
      if (Bits.read(payload, entry(count - 1), 1) == 0) {
        return (entry(count) + frameBits + 7) / 8 == length ? count : -1;
      }
    }
    return -1;
  }

  int frameType(byte[] payload, int index) {
    return Bits.read(payload, entry(index) + 1, 4);
  }

  /** Copies out one of {@code count} frames, and returns its length. */
  int readFrame(byte[] payload, int count, int index, byte[] frame) {
    int bits = FRAME_BITS[frameType(payload, index)];
    frame[0] = (byte) (Bits.read(payload, entry(index) + 1, 5) << 2);
    Bits.copy(payload, start(payload, count, index), frame, 8, bits);
    Bits.write(frame, 8 + bits, Bits.padding(bits), 0);
    return 1 + (bits + 7) / 8;
  }

  /** Adds the next of {@code count} frames, and returns the payload's length so far. */
  int writeFrame(byte[] frame, int count, int index, byte[] payload) {
    if (index == 0) {
      Bits.write(payload, 0, headerBits, NO_REQUEST << (headerBits - 4));
    }
    int entry = (index < count - 1 ? 0x80 : 0) | (frame[0] & 0x7C);
    Bits.write(payload, entry(index), entryBits, entry >> (8 - entryBits));
    int bits = FRAME_BITS[frameType(payload, index)];
    int start = start(payload, count, index);
    Bits.copy(frame, 8, payload, start, bits);
    Bits.write(payload, start + bits, Bits.padding(start + bits), 0);
    return (start + bits + 7) / 8;
  }

  private int entry(int index) {
    return headerBits + index * entryBits;
  }

  private int start(byte[] payload, int count, int index) {
    int position = entry(count);
    for (int i = 0; i < index; i++) {
      position += space(frameType(payload, i));
    }
    return position;
  }

  private int space(int type) {
    return FRAME_BITS[type] + (aligned ? Bits.padding(FRAME_BITS[type]) : 0);
  }
}
