package org.telepresence.media.audio.dsp;

/** Keeps a sum of voices below full scale by turning it down smoothly. It adds no delay. */
public final class Limiter {
  private static final float CEILING = 0.97f;
  private static final float RELEASE_PER_SECOND = 1.5f;

  private final float releasePerSample;
  private float gain = 1;

  public Limiter(PcmFormat format) {
    releasePerSample = RELEASE_PER_SECOND / (format.rate() * format.channels());
  }

  public void continueFrom(Limiter other) {
    gain = other.gain;
  }

  public void process(float[] block) {
    // The gain follows the steepest straight line that any peak of the block calls for.
    float slope = releasePerSample;
    float lowest = 1;
    for (int i = 0; i < block.length; i++) {
      float size = Math.abs(block[i]);
      if (size > CEILING) {
        float allowed = CEILING / size;
        slope = Math.min(slope, (allowed - gain) / (i + 1));
        lowest = Math.min(lowest, allowed);
      }
    }
    if (gain == 1 && lowest == 1) {
      return;
    }
    float floor = Math.min(lowest, gain);
    for (int i = 0; i < block.length; i++) {
      gain = Math.max(floor, Math.min(1, gain + slope));
      block[i] *= gain;
    }
  }
}
