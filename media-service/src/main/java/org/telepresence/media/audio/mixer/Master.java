package org.telepresence.media.audio.mixer;

import org.jspecify.annotations.Nullable;
import org.telepresence.media.audio.dsp.Limiter;
import org.telepresence.media.audio.dsp.Pcm;
import org.telepresence.media.audio.dsp.PcmFormat;

/** The last stage of one output: the bridge's volume, the limiter, and the pivot's resolution. */
public final class Master {
  private final Pivot pivot;
  private final PcmFormat format;
  private final Limiter limiter;
  private final float[] block;

  public Master(Pivot pivot, PcmFormat format) {
    this.pivot = pivot;
    this.format = format;
    this.limiter = new Limiter(format);
    this.block = new float[format.samples(pivot.tickMs())];
  }

  public void continueFrom(Master other) {
    limiter.continueFrom(other.limiter);
  }

  /** This tick's finished sound; see {@link Mix#render}. */
  public float[] render(Mix mix, @Nullable Voice without, @Nullable Voice with) {
    mix.render(format, without, with, block);
    float volume = pivot.volume();
    for (int i = 0; i < block.length; i++) {
      block[i] *= volume;
    }
    limiter.process(block);
    Pcm.quantize(block, pivot.bits());
    return block;
  }
}
