package org.telepresence.media.congestion;

import org.jspecify.annotations.Nullable;
import org.telepresence.media.rtp.Times;

/** Makes samples from the differences between a receiver's reports. */
final class ReportMonitor {
  /** Reports that ride on feedback come too often to measure a rate between two of them. */
  private static final long MIN_INTERVAL_NS = 400 * Times.MS;

  private final RecentMinimum lowestRoundTrip = new RecentMinimum();
  private double meanPacketBytes;
  private long reportNs = Times.LONG_AGO;
  private int highestSequence;
  private int cumulativeLost;

  void onSent(int bytes) {
    meanPacketBytes += meanPacketBytes == 0 ? bytes : (bytes - meanPacketBytes) / 64;
  }

  long sinceLastNs(long nowNs) {
    return nowNs - reportNs;
  }

  @Nullable PathSample sample(int highest, int lostSoFar, long roundTripNs, long nowNs) {
    long intervalNs = sinceLastNs(nowNs);
    if (intervalNs < MIN_INTERVAL_NS) {
      return null;
    }
    boolean first = reportNs == Times.LONG_AGO;
    int expected = highest - highestSequence;
    int lost = Math.max(0, lostSoFar - cumulativeLost);
    reportNs = nowNs;
    highestSequence = highest;
    cumulativeLost = lostSoFar;
    long queueNs = roundTripNs < 0 ? 0 : lowestRoundTrip.excess(roundTripNs, nowNs);
    if (first || expected <= 0 || lost > expected) {
      return null;
    }
    double delivered = 8 * meanPacketBytes * (expected - lost) * Times.SECOND / intervalNs;
    return new PathSample(queueNs, (double) lost / expected, expected, (int) delivered);
  }
}
