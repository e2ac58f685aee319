package org.telepresence.media.audio.dsp;

/** Levels and sample conversions. */
public final class Pcm {
  /** The level of digital silence, in dBov. */
  public static final float SILENCE_DB = -127;

  private Pcm() {}

  public static float levelDb(float[] samples, int offset, int count) {
    float even = 0;
    float odd = 0;
    int end = offset + count;
    for (int i = offset; i + 1 < end; i += 2) {
      even += samples[i] * samples[i];
      odd += samples[i + 1] * samples[i + 1];
    }
    return powerToDb((even + odd) / Math.max(1, count));
  }

  public static float powerToDb(float meanSquare) {
    return meanSquare > 2e-13f ? (float) (10 * Math.log10(meanSquare)) : SILENCE_DB;
  }

  public static short toShort(float sample) {
    int value = (int) Math.rint(sample * 32768);
    return (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, value));
  }

  public static float toFloat(int sample) {
    return sample * (1f / 32768);
  }

  /** Rounds to the steps of that sample size. Floats are left alone from 24 bits up. */
  public static void quantize(float[] samples, int bits) {
    if (bits < 24) {
      float steps = 1 << (bits - 1);
      float step = 1 / steps;
      for (int i = 0; i < samples.length; i++) {
        samples[i] = (float) Math.rint(samples[i] * steps) * step;
      }
    }
  }
}
