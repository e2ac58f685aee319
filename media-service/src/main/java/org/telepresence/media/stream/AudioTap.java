package org.telepresence.media.stream;

/** Takes the mix of all voices on each tick, on a mixing thread. It copies and never blocks. */
public interface AudioTap {
  /**
   * Takes interleaved samples.
   *
   * @param mediaTimeNs the first sample's time on the {@link System#nanoTime} scale
   */
  void onMix(short[] samples, int frames, int sampleRate, int channels, long mediaTimeNs);
}
