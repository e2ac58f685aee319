package org.telepresence.media.congestion;

import org.telepresence.media.rtp.Times;

/**
 * Decides when the rate must come down: on a queue that stands and grows, or on heavy loss. Loss
 * that slowing down does not cure is the link's own, as on radio, and is left to repair.
 */
final class CongestionDetector {
  static final int MIN_BITRATE = 30_000;

  /** The share of the delivered rate to go on with; the rest drains the queue. */
  private static final double BACK_OFF = 0.85;

  private static final long STANDING_NS = 250 * Times.MS;
  private static final long GROWTH_NS = 20 * Times.MS;
  private static final double LOSS_MARGIN = 0.10;
  private static final double MAX_OWN_LOSS = 0.35;
  private static final int CUTS_BEFORE_OWN_LOSS = 2;
  private static final long LOSS_SETTLING_NS = 1200 * Times.MS;
  private static final long LOSS_EPISODE_NS = 12 * Times.SECOND;

  private final long queueLimitNs;
  private long queuedSinceNs = Times.NEVER;
  private long queueAtCutNs;
  private long cutNs = Times.LONG_AGO;
  private int cutsForLoss;
  private int deliveredAtCut;
  private double ownLoss;

  CongestionDetector(long queueLimitNs) {
    this.queueLimitNs = queueLimitNs;
  }

  /** The rate to fall back to when a sample shows congestion. */
  static int backOff(PathSample sample) {
    return Math.max(MIN_BITRATE, (int) (BACK_OFF * sample.deliveredBitrate()));
  }

  boolean isCongested(PathSample sample, long nowNs) {
    boolean lossy = isLossy(sample);
    if (!lossy && ownLoss > 0) {
      ownLoss += (sample.loss() - ownLoss) / 32;
    }
    if (sample.queueNs() < queueLimitNs) {
      queuedSinceNs = Times.NEVER;
      queueAtCutNs = 0;
    } else {
      queuedSinceNs = Math.min(queuedSinceNs, nowNs);
      boolean standing = nowNs - queuedSinceNs >= STANDING_NS;
      if (standing && sample.queueNs() > queueAtCutNs + GROWTH_NS) {
        queueAtCutNs = sample.queueNs();
        cutNs = nowNs;
        return true;
      }
    }
    return lossy && nowNs - cutNs >= LOSS_SETTLING_NS && isCurableLoss(sample, nowNs);
  }

  /** Whether the path is free of a queue, so that more may be tried. */
  boolean isClear() {
    return queuedSinceNs == Times.NEVER;
  }

  /** Two standard deviations above the margin, so that a few packets' bad luck does not count. */
  private boolean isLossy(PathSample sample) {
    double limit = ownLoss + LOSS_MARGIN;
    return sample.loss() > limit + 2 * Math.sqrt(limit * (1 - limit) / sample.packets());
  }

  private boolean isCurableLoss(PathSample sample, long nowNs) {
    // A bottleneck delivers the same however much is sent; a lossy link delivers less of less.
    boolean followedUsDown =
        nowNs - cutNs < LOSS_EPISODE_NS && sample.deliveredBitrate() < BACK_OFF * deliveredAtCut;
    cutsForLoss = followedUsDown ? cutsForLoss + 1 : 0;
    if (cutsForLoss >= CUTS_BEFORE_OWN_LOSS && sample.loss() < MAX_OWN_LOSS) {
      ownLoss = sample.loss();
      cutsForLoss = 0;
      return false;
    }
    deliveredAtCut = sample.deliveredBitrate();
    cutNs = nowNs;
    return true;
  }
}
