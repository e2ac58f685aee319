package org.telepresence.media.audio.codec;

/** Bit fields in byte arrays, most significant bit first. Positions count bits. */
final class Bits {
  private Bits() {}

  static int read(byte[] data, int position, int count) {
    int value = 0;
    for (int bit = position; bit < position + count; bit++) {
      value = (value << 1) | ((data[bit >> 3] >> (7 - (bit & 7))) & 1);
    }
    return value;
  }

  static void write(byte[] data, int position, int count, int value) {
    for (int i = 0; i < count; i++) {
      int bit = position + i;
      int mask = 0x80 >> (bit & 7);
      boolean set = ((value >> (count - 1 - i)) & 1) != 0;
      data[bit >> 3] = (byte) (set ? data[bit >> 3] | mask : data[bit >> 3] & ~mask);
    }
  }

  static void copy(byte[] from, int fromPosition, byte[] to, int toPosition, int count) {
    for (int done = 0; done < count; done += 8) {
      int part = Math.min(8, count - done);
      write(to, toPosition + done, part, read(from, fromPosition + done, part));
    }
  }

  /** The number of bits from there to the next byte border. */
  static int padding(int position) {
    return -position & 7;
  }
}
