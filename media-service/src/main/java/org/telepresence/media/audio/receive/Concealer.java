package org.telepresence.media.audio.receive;

import java.util.Arrays;
import org.telepresence.media.audio.codec.Decoder;
import org.telepresence.media.audio.dsp.Pcm;
import org.telepresence.media.audio.dsp.PcmFormat;
import org.telepresence.media.audio.dsp.Periods;

/**
 * Fills in for missing sound: by the codec's own concealment, or else by repeating the last pitch
 * period. Either fades out, and a pause that the sender announced gets comfort noise alone.
 */
final class Concealer {
  private static final int HISTORY_MS = 25;
  private static final int MATCH_MS = 10;
  private static final int MIN_PERIOD_MS = 5;
  private static final int BLEND_MS = 4;

  private final ComfortNoise noise = new ComfortNoise();
  private final Decoder decoder;
  private final PcmFormat format;
  private final float[] history;
  private final float[] blend;
  private boolean paused = true;
  private boolean byCodec;
  private int missing;
  private int period;

  Concealer(Decoder decoder) {
    this.decoder = decoder;
    this.format = decoder.format();
    this.history = new float[format.samples(HISTORY_MS)];
    this.blend = new float[format.samples(BLEND_MS)];
  }

  /** Whether nothing is left to continue: the sender paused, or the last sound has faded. */
  boolean paused() {
    return paused;
  }

  void pause() {
    paused = true;
  }

  /** Pauses with the noise that a comfort noise payload describes. */
  void pause(byte[] description, int length) {
    paused = true;
    noise.describe(description, length);
  }

  /** Pauses with noise as loud as the last sound, which was the sender's background. */
  void pauseOnBackground() {
    paused = true;
    int count = format.samples(MATCH_MS);
    noise.imitate(Pcm.levelDb(history, history.length - count, count));
  }

  /** Writes about that many frames, and returns how many. */
  int fill(float[] out, int at, int frames) {
    if (paused) {
      Arrays.fill(out, at, at + frames * format.channels(), 0);
      noise.addTo(out, at, frames * format.channels());
      missing = Math.max(missing, 1);
      return frames;
    }
    int made = decoder.conceal(out, at, frames);
    byCodec = made > 0;
    if (!byCodec) {
      made = frames;
      repeatPeriod(out, at, made * format.channels());
    }
    for (int i = 0; i < made * format.channels(); i++) {
      out[at + i] *= gain(missing++);
    }
    paused = gain(missing) == 0;
    return made;
  }

  /** Takes note of real sound, and smooths its start if made-up sound came before. */
  void onSound(float[] sound, int at, int frames) {
    int count = frames * format.channels();
    if (missing > 0) {
      blendInto(sound, at, Math.min(count, blend.length));
    }
    missing = 0;
    paused = false;
    noise.stop();
    int fresh = Math.min(count, history.length);
    System.arraycopy(history, fresh, history, 0, history.length - fresh);
    System.arraycopy(sound, at + count - fresh, history, history.length - fresh, fresh);
  }

  private void blendInto(float[] sound, int at, int count) {
    float gain = paused ? 0 : gain(missing);
    if (paused || byCodec) {
      System.arraycopy(sound, at, blend, 0, count);
    } else {
      repeatPeriod(blend, 0, count);
    }
    for (int i = 0; i < count; i++) {
      float before = blend[i] * gain;
      sound[at + i] = before + (sound[at + i] - before) * (i + 1) / count;
    }
  }

  /** A repeated period soon sounds like a buzz, so it fades sooner than a codec's guess. */
  private float gain(int position) {
    float hold = format.samples(byCodec ? 60 : 10);
    float end = format.samples(byCodec ? 120 : 70);
    return Math.max(0, Math.min(1, (end - position) / (end - hold)));
  }

  private void repeatPeriod(float[] out, int at, int count) {
    if (missing == 0 || period == 0) {
      int start = format.frames(HISTORY_MS - MATCH_MS);
      int shift =
          Periods.bestShift(
              history,
              format,
              start,
              format.frames(MATCH_MS),
              1 - start,
              -format.frames(MIN_PERIOD_MS));
      period = -shift * format.channels();
    }
    int first = history.length - period;
    // The step at each seam is spread over the period's first quarter.
    float step = history[history.length - 1] - history[first - 1];
    for (int i = 0; i < count; i++) {
      int phase = (missing + i) % period;
      out[at + i] = history[first + phase] + step * Math.max(0, 1 - 4f * phase / period);
    }
  }
}
