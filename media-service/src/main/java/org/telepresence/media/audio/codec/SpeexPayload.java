package org.telepresence.media.audio.codec;

/**
 * Finds the frames of a Speex payload (RFC 5574 section 3), which follow each other bit by bit. A
 * frame is a narrowband part, {@code 0 mode(4) ...}, and up to two layers, {@code 1 mode(3) ...}.
 */
final class SpeexPayload {
  private static final int[] NARROW_BITS = {5, 43, 119, 160, 220, 300, 364, 492, 79};
  private static final int[] LAYER_BITS = {4, 36, 112, 192, 352};
  private static final int TERMINATOR = 15;
  private static final int MAX_LAYERS = 2;

  static final int MAX_FRAME_BYTES = (492 + MAX_LAYERS * 352) / 8 + 1;

  private SpeexPayload() {}

  /** How many frames a payload holds, or -1 if it is malformed. */
  static int frameCount(byte[] payload, int length) {
    int count = 0;
    int position = 0;
    while (position + 5 <= 8 * length && Bits.read(payload, position, 5) != TERMINATOR) {
      position = frameEnd(payload, length, position);
      if (position < 0) {
        return -1;
      }
      count++;
    }
    return count > 0 ? count : -1;
  }

  /** The bit after the frame that starts there, or -1. */
  static int frameEnd(byte[] payload, int length, int start) {
    int mode = Bits.read(payload, start, 5);
    if (mode >= NARROW_BITS.length) {
      return -1;
    }
    int end = start + NARROW_BITS[mode];
    for (int layer = 0; layer < MAX_LAYERS && end + 4 <= 8 * length; layer++) {
      int layerMode = Bits.read(payload, end, 4) - 8;
      if (layerMode < 0) {
        break;
      }
      if (layerMode >= LAYER_BITS.length) {
        return -1;
      }
      end += LAYER_BITS[layerMode];
    }
    return end <= 8 * length ? end : -1;
  }

  /** Copies the bits of one frame, pads them by a zero and then ones, and returns the length. */
  static int copyFrame(byte[] payload, int start, int end, byte[] frame) {
    int bits = end - start;
    int padding = Bits.padding(bits);
    Bits.copy(payload, start, frame, 0, bits);
    Bits.write(frame, bits, padding, ((1 << padding) - 1) >> 1);
    return (bits + padding) / 8;
  }
}
