package org.telepresence.media.audio.dsp;

/** Finds where sound repeats itself, and cuts or repeats one period there without a click. */
public final class Periods {
  private static final int COARSE_RATE = 8000;

  private Periods() {}

  /**
   * The shift in frames, from {@code min} to {@code max}, that best matches the window that starts
   * at frame {@code at}. Negative shifts look back.
   */
  public static int bestShift(
      float[] sound, PcmFormat format, int at, int window, int min, int max) {
    int stride = format.rate() / COARSE_RATE;
    int coarse = search(sound, format, at, window, min, max, stride);
    int nearMin = Math.max(min, coarse - stride);
    int nearMax = Math.min(max, coarse + stride);
    return stride == 1 ? coarse : search(sound, format, at, window, nearMin, nearMax, 1);
  }

  /** The normalized correlation, from -1 to 1, of two runs of samples read at that step. */
  public static float similarity(float[] sound, int first, int second, int length, int step) {
    float cross = 0;
    float firstEnergy = 1e-12f;
    float secondEnergy = 1e-12f;
    for (int i = 0; i < length; i += step) {
      float a = sound[first + i];
      float b = sound[second + i];
      cross += a * b;
      firstEnergy += a * a;
      secondEnergy += b * b;
    }
    return cross / (float) Math.sqrt((double) firstEnergy * secondEnergy);
  }

  /** Takes {@code shift} samples out of the first {@code length}, fading over the window. */
  public static void cut(float[] sound, int length, int shift, int window) {
    for (int i = 0; i < window; i++) {
      sound[i] += (sound[i + shift] - sound[i]) * (i + 1) / window;
    }
    System.arraycopy(sound, shift + window, sound, window, length - shift - window);
  }

  /** Plays the first {@code shift} samples twice, fading over the window. */
  public static void repeat(float[] sound, int length, int shift, int window) {
    System.arraycopy(sound, window, sound, window + shift, length - window);
    for (int i = window - 1; i >= 0; i--) {
      sound[shift + i] += (sound[i] - sound[shift + i]) * (i + 1) / window;
    }
  }

  private static int search(
      float[] sound, PcmFormat format, int at, int window, int min, int max, int stride) {
    int channels = format.channels();
    int best = max;
    float bestScore = -2;
    for (int shift = max; shift >= min; shift -= stride) {
      float score =
          similarity(
              sound, at * channels, (at + shift) * channels, window * channels, stride * channels);
      if (score > bestScore) {
        bestScore = score;
        best = shift;
      }
    }
    return best;
  }
}
