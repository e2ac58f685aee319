package org.telepresence.media.congestion;

import org.telepresence.media.rtp.Times;

/** A short spell of sending at a higher rate, filled up with padding, to see what gets through. */
final class Probe {
  private static final long LENGTH_NS = 250 * Times.MS;
  private static final long PATIENCE_NS = 1500 * Times.MS;

  private final int bitrate;
  private final long startNs;
  private final double usualLoss;
  private long sentBytes;
  private long deliveredBytes;
  private long firstArrivalNs = Long.MAX_VALUE;
  private long lastArrivalNs = Long.MIN_VALUE;
  private boolean answered;

  Probe(int bitrate, double usualLoss, long nowNs) {
    this.bitrate = bitrate;
    this.usualLoss = Math.min(usualLoss, 0.35);
    startNs = nowNs;
  }

  int bitrate() {
    return bitrate;
  }

  boolean isSending(long nowNs) {
    return nowNs < startNs + LENGTH_NS;
  }

  boolean isBehind(long nowNs) {
    return isSending(nowNs)
        && 8.0 * sentBytes * Times.SECOND < (double) bitrate * (nowNs - startNs);
  }

  void onSent(int bytes) {
    sentBytes += bytes;
  }

  void onDelivered(long sentNs, long arrivalNs, int bytes) {
    if (!isSending(sentNs)) {
      answered = true;
    } else if (sentNs >= startNs) {
      deliveredBytes += bytes;
      firstArrivalNs = Math.min(firstArrivalNs, arrivalNs);
      lastArrivalNs = Math.max(lastArrivalNs, arrivalNs);
    }
  }

  boolean isOver(long nowNs) {
    return answered || nowNs > startNs + PATIENCE_NS;
  }

  /** What the path carried, giving back the loss that it had before the probe. */
  int carriedBitrate() {
    if (deliveredBytes == 0) {
      return 0;
    }
    long spanNs = Math.max(LENGTH_NS, lastArrivalNs - firstArrivalNs);
    return (int) Math.min(bitrate, 8.0 * deliveredBytes * Times.SECOND / spanNs / (1 - usualLoss));
  }
}
