package org.telepresence.media.playback;

/**
 * The sound that is decoded ahead, and how far the mixer has played, which is the clock of the
 * pictures too. When the decoder falls behind, that clock waits with the sound. Thread-safe.
 */
final class Playhead {
  private final int sampleRate;
  private final short[] ring;
  private long written;
  private long played;
  private boolean soundEnded;
  private boolean stopped;

  Playhead(int sampleRate) {
    this.sampleRate = sampleRate;
    this.ring = new short[sampleRate];
  }

  /** Never blocks. After the sound's end it gives no samples, and the clock runs on. */
  synchronized int read(short[] samples, int frames) {
    int count = stopped ? 0 : (int) Math.max(0, Math.min(frames, written - played));
    for (int i = 0; i < count; i++) {
      samples[i] = ring[(int) ((played + i) % ring.length)];
    }
    played += soundEnded ? frames : count;
    notifyAll();
    return count;
  }

  /** Waits for room. False once playing has been stopped. */
  synchronized boolean write(short[] samples, int count) throws InterruptedException {
    for (int i = 0; i < count && !stopped; i++) {
      while (written - played == ring.length && !stopped) {
        wait();
      }
      ring[(int) (written++ % ring.length)] = samples[i];
    }
    return !stopped;
  }

  synchronized void endSound() {
    soundEnded = true;
  }

  synchronized double writtenSeconds() {
    return (double) written / sampleRate;
  }

  synchronized double playedSeconds() {
    return (double) played / sampleRate;
  }

  /** Waits until the mixer has played that far. False once playing has been stopped. */
  synchronized boolean awaitPlayed(double seconds) throws InterruptedException {
    while (playedSeconds() < seconds && !stopped) {
      wait();
    }
    return !stopped;
  }

  synchronized void stop() {
    stopped = true;
    notifyAll();
  }
}
