package org.telepresence.media.video.input;

import java.util.Arrays;

/**
 * Decides when each frame of one stream is due. It holds frames just long enough that nearly all of
 * the last few seconds would have been on time, so repairs and jitter do not make motion jerk, and
 * on a clean path it holds nothing.
 */
final class Playout {
  static final long MAX_DELAY_NS = 400_000_000;
  private static final long WINDOW_NS = 4_000_000_000L;
  private static final double ON_TIME_SHARE = 0.97;
  private static final int CAPACITY = 128;

  /** A larger change of transit time is a new timeline, not a slow network. */
  private static final long JUMP_NS = 2_000_000_000L;

  private final long[] arrivalsNs = new long[CAPACITY];
  private final long[] transitsNs = new long[CAPACITY];
  private final long[] sorted = new long[CAPACITY];
  private int newest;
  private int count;

  /** Takes a frame's 90 kHz timestamp and the time at which it became whole. */
  long dueNs(long timestamp, long arrivalNs) {
    long mediaNs = toNs(timestamp);
    long transitNs = arrivalNs - mediaNs;
    if (Math.abs(transitNs - transitsNs[newest]) > JUMP_NS) {
      count = 0;
    }
    newest = (newest + 1) % CAPACITY;
    arrivalsNs[newest] = arrivalNs;
    transitsNs[newest] = transitNs;
    count = Math.min(count + 1, CAPACITY);
    int recent = 0;
    while (recent < count) {
      int index = (newest - recent + CAPACITY) % CAPACITY;
      if (arrivalNs - arrivalsNs[index] > WINDOW_NS) {
        break;
      }
      sorted[recent++] = transitsNs[index];
    }
    Arrays.sort(sorted, 0, recent);
    long typicalNs = sorted[(int) ((recent - 1) * ON_TIME_SHARE)];
    return mediaNs + Math.min(typicalNs, sorted[0] + MAX_DELAY_NS);
  }

  static long toNs(long timestamp) {
    return timestamp * 100_000 / 9;
  }
}
