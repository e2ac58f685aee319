package org.telepresence.media.audio.receive;

import java.util.Arrays;

/**
 * Decides how long after its timestamp a packet is due. Transit is arrival time less timestamp, so
 * it holds an unknown constant; following recent transits follows jitter and clock drift alike.
 */
final class DelayTarget {
  private static final long MARGIN_NS = 2_000_000;
  private static final long MEMORY_NS = 4_000_000_000L;
  private static final int CAPACITY = 200;

  /** One packet in this many may come too late. */
  private static final int LATE_ONE_IN = 50;

  private static final int REVIEW_EVERY = 16;

  private final long[] transits = new long[CAPACITY];
  private final long[] arrivals = new long[CAPACITY];
  private final long[] slowest = new long[CAPACITY / LATE_ONE_IN + 1];
  private final long maxSpreadNs;
  private long count;
  private long reviewedNs;
  private long transitNs;

  DelayTarget(long maxSpreadNs) {
    this.maxSpreadNs = maxSpreadNs;
  }

  void reset() {
    count = 0;
  }

  void onPacket(long transit, long arrivalNs) {
    transits[(int) (count % CAPACITY)] = transit;
    arrivals[(int) (count % CAPACITY)] = arrivalNs;
    if (count++ % REVIEW_EVERY == 0
        || transit > transitNs
        || arrivalNs - reviewedNs > MEMORY_NS / 4) {
      review(arrivalNs);
    }
  }

  /** Added to a timestamp, gives the local time by which nearly every packet has come. */
  long offsetNs() {
    return transitNs + MARGIN_NS;
  }

  private void review(long nowNs) {
    reviewedNs = nowNs;
    Arrays.fill(slowest, Long.MIN_VALUE);
    long fastest = Long.MAX_VALUE;
    int recent = 0;
    for (int i = 0; i < Math.min(count, CAPACITY); i++) {
      if (nowNs - arrivals[i] <= MEMORY_NS) {
        recent++;
        fastest = Math.min(fastest, transits[i]);
        rank(transits[i]);
      }
    }
    transitNs = Math.min(slowest[recent / LATE_ONE_IN], fastest + maxSpreadNs);
  }

  private void rank(long transit) {
    for (int i = slowest.length - 1; i >= 0 && transit > slowest[i]; i--) {
      if (i + 1 < slowest.length) {
        slowest[i + 1] = slowest[i];
      }
      slowest[i] = transit;
    }
  }
}
