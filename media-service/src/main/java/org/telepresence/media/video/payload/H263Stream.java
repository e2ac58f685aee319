package org.telepresence.media.video.payload;

/** What both H.263 payload formats need to know of the bit stream (ITU-T H.263 section 5). */
final class H263Stream {
  private static final int PICTURE_START_CODE = 0x20;
  private static final int EXTENDED_TYPE = 7;

  private H263Stream() {}

  /** Whether a picture, a group of blocks or a slice starts on that byte. */
  static boolean startsSegment(byte[] data, int at, int end) {
    return at + 2 < end && data[at] == 0 && data[at + 1] == 0 && (data[at + 2] & 0x80) != 0;
  }

  /**
   * Where to end a packet with that much room: before the last segment that starts in it, if any.
   */
  static int cut(byte[] data, int start, int room, int end) {
    if (end - start <= room) {
      return end;
    }
    for (int at = start + room; at > start; at--) {
      if (startsSegment(data, at, end)) {
        return at;
      }
    }
    return start + room;
  }

  /** Tells the picture whether the bytes from {@code start} of its frame begin it. */
  static void classify(Assembly picture, int start) {
    Bits bits = new Bits(picture.frame().data(), start, picture.frame().length());
    if (bits.read(22) != PICTURE_START_CODE) {
      picture.proceed();
    } else if (bits.skip(8 + 5).read(3) != EXTENDED_TYPE) {
      picture.begin(bits.read(1) == 0);
    } else {
      boolean hasOptions = bits.read(3) == 1;
      picture.begin(bits.skip(hasOptions ? 18 : 0).read(3) == 0);
    }
  }
}
