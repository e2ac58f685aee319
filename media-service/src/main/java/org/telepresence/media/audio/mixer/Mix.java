package org.telepresence.media.audio.mixer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.telepresence.media.audio.dsp.PcmFormat;

/** The voices of one tick. They are summed once per format, in floats, which cannot clip. */
public final class Mix {
  private static final class Sum {
    final PcmFormat format;
    final float[] samples;
    boolean current;

    Sum(PcmFormat format, int tickMs) {
      this.format = format;
      this.samples = new float[format.samples(tickMs)];
    }
  }

  private final List<Voice> voices = new ArrayList<>();
  private final List<Sum> sums = new ArrayList<>();
  private final int tickMs;

  public Mix(Pivot pivot) {
    tickMs = pivot.tickMs();
  }

  public void clear() {
    voices.clear();
    for (int i = 0; i < sums.size(); i++) {
      sums.get(i).current = false;
    }
  }

  public void add(Voice voice) {
    voices.add(voice);
  }

  /**
   * Writes what one listener hears.
   *
   * @param without their own voice, if it was added
   * @param with a sound for them alone
   */
  public void render(PcmFormat format, @Nullable Voice without, @Nullable Voice with, float[] out) {
    System.arraycopy(sum(format), 0, out, 0, out.length);
    if (without != null) {
      accumulate(out, without.in(format), -1);
    }
    if (with != null) {
      accumulate(out, with.in(format), 1);
    }
  }

  private float[] sum(PcmFormat format) {
    Sum sum = find(format);
    if (!sum.current) {
      sum.current = true;
      Arrays.fill(sum.samples, 0);
      for (int i = 0; i < voices.size(); i++) {
        accumulate(sum.samples, voices.get(i).in(format), 1);
      }
    }
    return sum.samples;
  }

  private Sum find(PcmFormat format) {
    for (int i = 0; i < sums.size(); i++) {
      if (sums.get(i).format.equals(format)) {
        return sums.get(i);
      }
    }
    Sum sum = new Sum(format, tickMs);
    sums.add(sum);
    return sum;
  }

  private static void accumulate(float[] total, float[] part, float sign) {
    for (int i = 0; i < total.length; i++) {
      total[i] += sign * part[i];
    }
  }
}
