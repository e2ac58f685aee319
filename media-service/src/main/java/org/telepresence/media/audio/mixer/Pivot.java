package org.telepresence.media.audio.mixer;

import org.telepresence.common.config.AudioKeys;
import org.telepresence.common.config.Settings;
import org.telepresence.media.audio.dsp.PcmFormat;

/**
 * The format that bounds a bridge's mix. Sound is summed at each listener's own rate, with no more
 * band, channels or resolution than this.
 */
public record Pivot(int sampleRate, int channels, int bits, int tickMs, float volume) {
  public static Pivot of(Settings settings) {
    return new Pivot(
        settings.get(AudioKeys.SAMPLE_RATE),
        settings.get(AudioKeys.DIMENSION) == AudioKeys.Dimension.SPATIAL
            ? 2
            : settings.get(AudioKeys.CHANNELS),
        settings.get(AudioKeys.BITS_PER_SAMPLE),
        settings.get(AudioKeys.PTIME),
        settings.get(AudioKeys.VOLUME).floatValue());
  }

  /** The codec format that holds the whole mix. */
  public PcmFormat format() {
    return new PcmFormat(PcmFormat.rateFor(sampleRate), channels);
  }

  public long tickNs() {
    return tickMs * 1_000_000L;
  }
}
