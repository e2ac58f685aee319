package org.telepresence.media.audio.dsp;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A polyphase windowed-sinc resampler for blocks of one size. It is flat to 85% of the narrower
 * band, rejects 70 dB from 103% of it, and delays by 24 samples at the narrower rate.
 */
public final class Resampler {
  private static final int TAPS_AT_NARROW_RATE = 48;
  private static final double CUTOFF = 0.94;
  private static final double KAISER_BETA = 7;
  private static final int MAX_CACHED_FILTERS = 256;
  private static final Map<Design, float[][]> FILTERS = new ConcurrentHashMap<>();

  private record Design(int inRate, int phases, int bandRate) {}

  private final float[][] filter;
  private final float[][] lines;
  private final int up;
  private final int down;
  private final int taps;
  private final int blockFrames;

  /**
   * Makes one for blocks that give a whole number of output frames.
   *
   * @param bandRate the output holds only what this sample rate could
   */
  public Resampler(PcmFormat from, int toRate, int bandRate, int blockFrames) {
    int common = BigInteger.valueOf(from.rate()).gcd(BigInteger.valueOf(toRate)).intValue();
    this.up = toRate / common;
    this.down = from.rate() / common;
    this.blockFrames = blockFrames;
    Design design = new Design(from.rate(), up, Math.min(bandRate, Math.min(from.rate(), toRate)));
    if (FILTERS.size() >= MAX_CACHED_FILTERS) {
      FILTERS.clear();
    }
    this.filter = FILTERS.computeIfAbsent(design, Resampler::design);
    this.taps = filter[0].length;
    this.lines = new float[from.channels()][taps - 1 + blockFrames];
  }

  /** Forgets earlier blocks. */
  public void reset() {
    for (float[] line : lines) {
      Arrays.fill(line, 0);
    }
  }

  public void process(float[] in, float[] out) {
    int channels = lines.length;
    for (int channel = 0; channel < channels; channel++) {
      float[] line = lines[channel];
      for (int i = 0; i < blockFrames; i++) {
        line[taps - 1 + i] = in[i * channels + channel];
      }
      int phase = 0;
      for (int position = 0, at = channel; position < blockFrames; at += channels) {
        out[at] = dot(filter[phase], line, position);
        for (phase += down; phase >= up; phase -= up) {
          position++;
        }
      }
      System.arraycopy(line, blockFrames, line, 0, taps - 1);
    }
  }

  /** Four sums, so that the additions do not wait for each other. */
  private static float dot(float[] weights, float[] line, int at) {
    float a = 0;
    float b = 0;
    float c = 0;
    float d = 0;
    for (int i = 0; i < weights.length - 3; i += 4) {
      a += weights[i] * line[at + i];
      b += weights[i + 1] * line[at + i + 1];
      c += weights[i + 2] * line[at + i + 2];
      d += weights[i + 3] * line[at + i + 3];
    }
    return a + b + c + d;
  }

  private static float[][] design(Design design) {
    double band = (double) design.bandRate() / design.inRate();
    int taps = 4 * (int) Math.ceil(TAPS_AT_NARROW_RATE / band / 4);
    double half = taps / 2.0;
    float[][] filter = new float[design.phases()][taps];
    for (int phase = 0; phase < filter.length; phase++) {
      double sum = 0;
      for (int i = 0; i < taps; i++) {
        double distance = i + 1 - half - (double) phase / filter.length;
        double angle = Math.PI * band * CUTOFF * distance;
        double edge = distance / half;
        double window = bessel(KAISER_BETA * Math.sqrt(Math.max(0, 1 - edge * edge)));
        filter[phase][i] = (float) (window * (angle == 0 ? 1 : Math.sin(angle) / angle));
        sum += filter[phase][i];
      }
      for (int i = 0; i < taps; i++) {
        filter[phase][i] /= (float) sum;
      }
    }
    return filter;
  }

  /** The modified Bessel function of order 0. */
  private static double bessel(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; k < 24; k++) {
      term *= x / (2 * k);
      sum += term * term;
    }
    return sum;
  }
}
