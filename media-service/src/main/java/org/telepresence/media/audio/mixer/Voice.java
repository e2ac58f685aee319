package org.telepresence.media.audio.mixer;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.telepresence.media.audio.dsp.PcmFormat;
import org.telepresence.media.audio.dsp.Resampler;

/** One source's sound for the current tick, converted once for each format that asks for it. */
public final class Voice {
  /** No codec carries anything that this sample rate would lose. */
  private static final int FULL_BAND_RATE = 40_000;

  private final List<Rendition> renditions = new ArrayList<>();
  private final Pivot pivot;
  private PcmFormat format = PcmFormat.NARROWBAND;
  private float[] block = new float[0];
  private @Nullable Voice binaural;
  private long serial;

  public Voice(Pivot pivot) {
    this.pivot = pivot;
  }

  /** Lends the next block until the tick ends. */
  public void set(float[] block, PcmFormat format) {
    if (!format.equals(this.format)) {
      this.format = format;
      renditions.clear();
    }
    this.block = block;
    serial++;
  }

  /** The next block will not be the continuation of the last. */
  public void interrupt() {
    serial++;
  }

  /** What stereo listeners get in place of this voice. */
  public void setBinaural(@Nullable Voice binaural) {
    this.binaural = binaural;
  }

  /** The block in that format, not to be changed. */
  public float[] in(PcmFormat wanted) {
    if (binaural != null && wanted.channels() == 2) {
      return binaural.in(wanted);
    }
    if (wanted.equals(format) && !isTooWide(wanted)) {
      return block;
    }
    for (int i = 0; i < renditions.size(); i++) {
      if (renditions.get(i).target.equals(wanted)) {
        return renditions.get(i).render();
      }
    }
    Rendition rendition = new Rendition(wanted);
    renditions.add(rendition);
    return rendition.render();
  }

  private boolean isTooWide(PcmFormat wanted) {
    return pivot.sampleRate() < Math.min(FULL_BAND_RATE, Math.min(format.rate(), wanted.rate()));
  }

  private final class Rendition {
    final PcmFormat target;
    private final @Nullable Resampler resampler;
    private final float[] downmixed;
    private final float[] out;
    private long rendered = -1;

    Rendition(PcmFormat target) {
      this.target = target;
      int frames = format.frames(pivot.tickMs());
      PcmFormat narrow =
          new PcmFormat(format.rate(), Math.min(format.channels(), target.channels()));
      resampler =
          format.rate() != target.rate() || isTooWide(target)
              ? new Resampler(narrow, target.rate(), pivot.sampleRate(), frames)
              : null;
      downmixed = new float[format.channels() > target.channels() ? frames : 0];
      out = new float[target.samples(pivot.tickMs())];
    }

    float[] render() {
      if (rendered == serial) {
        return out;
      }
      for (int i = 0; i < downmixed.length; i++) {
        downmixed[i] = (block[2 * i] + block[2 * i + 1]) / 2;
      }
      float[] source = downmixed.length > 0 ? downmixed : block;
      if (resampler == null) {
        System.arraycopy(source, 0, out, 0, source.length);
      } else {
        if (rendered != serial - 1) {
          resampler.reset();
        }
        resampler.process(source, out);
      }
      if (target.channels() > format.channels()) {
        for (int i = out.length - 1; i > 0; i--) {
          out[i] = out[i / 2];
        }
      }
      rendered = serial;
      return out;
    }
  }
}
