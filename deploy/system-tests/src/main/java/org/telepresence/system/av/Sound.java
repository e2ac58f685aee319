package org.telepresence.system.av;

import java.util.Arrays;

/** A signal as a function of {@link System#nanoTime}, from -1 to 1. */
public interface Sound {
  /** The amplitude of {@link #tone(int)}: -14 dBFS, so that four of them do not clip. */
  double TONE_AMPLITUDE = 0.2;

  Sound SILENCE = (timeNs, channel) -> 0;

  double at(long timeNs, int channel);

  static Sound tone(int hz) {
    return tone(hz, TONE_AMPLITUDE);
  }

  static Sound tone(int hz, double amplitude) {
    return (timeNs, channel) ->
        amplitude * Math.sin(2e-9 * Math.PI * hz * Math.floorMod(timeNs, 1_000_000_000));
  }

  static Sound stereo(Sound left, Sound right) {
    return (timeNs, channel) -> (channel == 0 ? left : right).at(timeNs, 0);
  }

  static Sound sum(Sound... parts) {
    return (timeNs, channel) ->
        Arrays.stream(parts).mapToDouble(part -> part.at(timeNs, channel)).sum();
  }

  /** Mono samples in a loop that starts now, interpolated linearly. */
  static Sound loop(short[] samples, int sampleRate) {
    long startNs = System.nanoTime();
    return (timeNs, channel) -> {
      double position = Math.max(0, timeNs - startNs) / 1e9 * sampleRate;
      int index = (int) ((long) position % samples.length);
      double step = samples[(index + 1) % samples.length] - samples[index];
      return (samples[index] + step * (position % 1)) / 32_768;
    };
  }

  /** Interleaved 16-bit samples from a moment on. */
  default short[] sample(long startNs, int sampleRate, int channels, int frames) {
    short[] samples = new short[frames * channels];
    for (int i = 0; i < samples.length; i++) {
      double value = at(startNs + i / channels * 1_000_000_000L / sampleRate, i % channels);
      samples[i] = (short) Math.round(Math.max(-1, Math.min(1, value)) * 32_767);
    }
    return samples;
  }
}
