package org.telepresence.media.audio.dsp;

import java.util.Arrays;

/** Decoded sound that waits for its tick, and can be made shorter or longer at the same pitch. */
public final class SoundQueue {
  /** The most that one call cuts or repeats. */
  public static final int MAX_SHIFT_MS = 20;

  /** The least sound, beside what is cut or repeated, that a seam needs. */
  public static final int SEAM_MS = 5;

  private static final int MIN_SHIFT_MS = 2;
  private static final float QUIET_DB = -50;

  private final PcmFormat format;
  private final float[] samples;
  private int size;

  /** How many frames from the front hold some that stand in for a packet left undecoded. */
  private int unheard;

  /** Makes one that holds that much, and what stretching adds. */
  public SoundQueue(PcmFormat format, int capacityMs) {
    this.format = format;
    this.samples = new float[format.samples(capacityMs + 4 * MAX_SHIFT_MS)];
  }

  /** In frames. */
  public int size() {
    return size;
  }

  /** New sound is written here from {@link #end}, and then {@link #grow} is called. */
  public float[] samples() {
    return samples;
  }

  public int end() {
    return size * format.channels();
  }

  public void grow(int frames) {
    size += frames;
  }

  public void clear() {
    resize(-size);
  }

  /** Adds silence in place of sound that was not decoded. */
  public void growUnheard(int frames) {
    Arrays.fill(samples, end(), end() + frames * format.channels(), 0);
    size += frames;
    unheard = size;
  }

  /** Fills the block from the front, and returns whether all of it is what the caller sent. */
  public boolean take(float[] block) {
    boolean heard = unheard == 0;
    System.arraycopy(samples, 0, block, 0, block.length);
    System.arraycopy(samples, block.length, samples, 0, end() - block.length);
    resize(-block.length / format.channels());
    return heard;
  }

  /**
   * Cuts up to that many frames if the change is negative, else repeats up to that many.
   *
   * @param minSimilarity how alike the two sides of the seam must be, unless the sound is quiet
   */
  public void stretch(int change, float minSimilarity) {
    int channels = format.channels();
    int most = Math.min(Math.abs(change), format.frames(MAX_SHIFT_MS));
    most = Math.min(most, size - format.frames(SEAM_MS));
    if (most <= 0) {
      return;
    }
    int window = Math.min(size - most, format.frames(2 * SEAM_MS));
    int shift = most;
    if (Pcm.levelDb(samples, 0, (most + window) * channels) > QUIET_DB) {
      int least = format.frames(MIN_SHIFT_MS);
      if (most < least) {
        return;
      }
      shift = Periods.bestShift(samples, format, 0, window, least, most);
      if (Periods.similarity(samples, 0, shift * channels, window * channels, 1) < minSimilarity) {
        return;
      }
    }
    if (change < 0) {
      Periods.cut(samples, end(), shift * channels, window * channels);
      resize(-shift);
    } else {
      Periods.repeat(samples, end(), shift * channels, window * channels);
      resize(shift);
    }
  }

  private void resize(int frames) {
    size += frames;
    unheard = unheard == 0 ? 0 : Math.max(0, unheard + frames);
  }
}
