package org.telepresence.media.congestion;

import org.telepresence.media.rtp.Times;

/** The lowest value of the last 10 to 20 seconds, so that it follows clock drift and new routes. */
final class RecentMinimum {
  private static final long PERIOD_NS = 10 * Times.SECOND;

  private long current = Long.MAX_VALUE;
  private long previous = Long.MAX_VALUE;
  private long periodStartNs = Times.LONG_AGO;

  /** Notes a value and returns how far it lies above the minimum. */
  long excess(long value, long nowNs) {
    if (nowNs - periodStartNs > PERIOD_NS) {
      previous = current;
      current = value;
      periodStartNs = nowNs;
    }
    current = Math.min(current, value);
    return value - Math.min(current, previous);
  }
}
