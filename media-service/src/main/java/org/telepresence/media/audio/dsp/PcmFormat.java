package org.telepresence.media.audio.dsp;

import java.util.List;

/** The shape of raw sound. A frame is one sample of each channel. */
public record PcmFormat(int rate, int channels) {
  /** The rates that codecs work at. Each has a whole number of frames in a millisecond. */
  private static final List<Integer> RATES = List.of(8000, 12000, 16000, 24000, 32000, 48000);

  public static final PcmFormat NARROWBAND = new PcmFormat(8000, 1);

  /**
   * The lowest codec rate that keeps all that sound at the given rate can hold and a person hear.
   */
  public static int rateFor(int anyRate) {
    return RATES.stream().filter(rate -> rate >= anyRate).findFirst().orElse(48000);
  }

  public int frames(int ms) {
    return rate / 1000 * ms;
  }

  public int samples(int ms) {
    return frames(ms) * channels;
  }

  public long toNs(long frames) {
    return frames * 1_000_000 / (rate / 1000);
  }

  public long toFrames(long ns) {
    return ns * (rate / 1000) / 1_000_000;
  }
}
