package org.telepresence.media.audio.mixer;

import org.telepresence.media.audio.dsp.PcmFormat;

/** A gain that glides to each new value, so that a voice comes and goes without a click. */
public final class Fader {
  private static final int GLIDE_MS = 5;

  private float gain;

  public boolean closed() {
    return gain == 0;
  }

  public void close() {
    gain = 0;
  }

  public void apply(float[] block, PcmFormat format, float target) {
    float step = Math.max(1, Math.max(gain, target)) / format.samples(GLIDE_MS);
    int i = 0;
    for (; i < block.length && gain != target; i++) {
      gain = gain < target ? Math.min(target, gain + step) : Math.max(target, gain - step);
      block[i] *= gain;
    }
    if (gain != 1) {
      for (; i < block.length; i++) {
        block[i] *= gain;
      }
    }
  }
}
