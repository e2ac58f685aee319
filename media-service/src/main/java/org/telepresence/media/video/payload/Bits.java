package org.telepresence.media.video.payload;

/** Reads a header bit by bit, most significant first. Past its end it reads zeros. */
final class Bits {
  private final byte[] data;
  private final int end;
  private int position;

  Bits(byte[] data, int offset, int end) {
    this.data = data;
    this.end = end;
    position = offset * 8;
  }

  static int u16(byte[] data, int offset) {
    return (data[offset] & 0xff) << 8 | (data[offset + 1] & 0xff);
  }

  /** The index of the next {@code 00 00 01} that has a byte after it, or {@code end}. */
  static int nextStartCode(byte[] data, int from, int end) {
    for (int i = from; i + 3 < end; i++) {
      if (data[i + 2] == 1 && data[i + 1] == 0 && data[i] == 0) {
        return i;
      }
    }
    return end;
  }

  /** The size of the pieces that cut {@code length} evenly into as few as fit {@code limit}. */
  static int evenPiece(int length, int limit) {
    int pieces = Math.max(1, (length + limit - 1) / limit);
    return (length + pieces - 1) / pieces;
  }

  Bits skip(int count) {
    position += count;
    return this;
  }

  int read(int count) {
    int value = 0;
    for (int i = 0; i < count; i++, position++) {
      int bit = position / 8 < end ? data[position / 8] >> (7 - position % 8) & 1 : 0;
      value = value << 1 | bit;
    }
    return value;
  }

  /**
   * H.264's unsigned Exp-Golomb code; anything too long for an identifier reads as 65535 or more.
   */
  int readGolomb() {
    int zeros = 0;
    while (zeros < 16 && read(1) == 0) {
      zeros++;
    }
    return (1 << zeros) - 1 + read(zeros);
  }
}
