package org.telepresence.media.audio.codec;

/** Reads what the first bytes of an Opus packet say (RFC 6716), without decoding it. */
final class OpusPayload {
  private static final int MAX_DURATION = 48 * 120;
  private static final int FIRST_HYBRID = 12;
  private static final int FIRST_CELT = 16;

  private OpusPayload() {}

  /** In samples at 48 kHz, or -1 (section 3.1). */
  static int duration(byte[] payload, int length) {
    if (length < 1) {
      return -1;
    }
    int frames =
        switch (payload[0] & 3) {
          case 0 -> 1;
          case 3 -> length < 2 ? 0 : payload[1] & 63;
          default -> 2;
        };
    int duration = frames * frameDuration(payload);
    return duration > 0 && duration <= MAX_DURATION ? duration : -1;
  }

  /** Whether the SILK layer carries a copy of the sound before it (section 4.2.3). */
  static boolean hasRedundancy(byte[] payload, int length) {
    if (!isSingleFrame(payload, length) || configuration(payload) >= FIRST_CELT) {
      return false;
    }
    return (payload[1] & (0x80 >> silkFrames(payload))) != 0;
  }

  /** Whether SILK's voice flags are all clear, or CELT marks neither a pitch nor a transient. */
  static boolean looksQuiet(byte[] payload, int length) {
    if (!isSingleFrame(payload, length)) {
      return length <= 2;
    }
    int first = payload[1] & 0xFF;
    if (configuration(payload) < FIRST_CELT) {
      return first >> (8 - silkFrames(payload)) == 0;
    }
    // Section 4.3: the range coder gives the top 1/32768 of its range to silence, then the upper
    // half to the pitch filter, then the top eighth of the lower half to a transient.
    boolean silence = first == 0xFF && (payload[2] & 0xFE) == 0xFE;
    return silence || first < 0x70;
  }

  private static boolean isSingleFrame(byte[] payload, int length) {
    return length > 2 && (payload[0] & 3) == 0;
  }

  private static int configuration(byte[] payload) {
    return (payload[0] & 0xFF) >> 3;
  }

  private static int silkFrames(byte[] payload) {
    return Math.max(1, frameDuration(payload) / 960);
  }

  private static int frameDuration(byte[] payload) {
    int configuration = configuration(payload);
    int size = configuration & 3;
    if (configuration >= FIRST_CELT) {
      return 120 << size;
    }
    if (configuration >= FIRST_HYBRID) {
      return 480 << (size & 1);
    }
    return size == 3 ? 2880 : 480 << size;
  }
}
