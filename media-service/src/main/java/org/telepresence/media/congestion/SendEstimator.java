package org.telepresence.media.congestion;

import org.jspecify.annotations.Nullable;
import org.telepresence.media.rtcp.TransportFeedback;
import org.telepresence.media.rtp.RateMeter;
import org.telepresence.media.rtp.Times;

/**
 * What the path to one receiver carries, in whole RTP packets. It starts at the ceiling, falls to
 * what congestion lets through, and climbs back by probes. A receiver that gives no per-packet
 * feedback is judged by its reports, and there the estimate climbs by trial.
 */
public final class SendEstimator {
  private static final int LOGGED_PACKETS = 4096;
  private static final long REST_NS = 4 * Times.SECOND;
  private static final long MAX_PAUSE_NS = Times.SECOND;
  private static final long PAUSE_SETTLING_NS = 300 * Times.MS;
  private static final long LONG_QUEUE_NS = 400 * Times.MS;
  private static final double FULL_QUEUE_LOSS = 0.1;
  private static final int UNSEEN_QUEUE_FACTOR = 4;
  private static final int OVERWHELMING_LOSSES = 8;
  private static final double FIRST_PROBE_GAIN = 1.5;
  private static final double NEXT_PROBE_GAIN = 2;

  /** The share of a probe's result that is trusted. */
  private static final double PROBE_TRUST = 0.87;

  private static final double TRIAL_GAIN_PER_SECOND = 1.35;
  private static final double WIDENED_GAIN_PER_SECOND = 2;

  /** Unlike a probe, a trial that fails disturbs the picture, so the next one waits longer. */
  private static final long EXTRA_REST_NS = 2 * Times.SECOND;

  private static final double FALLING_LIMIT = 0.9;
  private static final long REPORTS_IGNORED_NS = 3 * Times.SECOND;

  private final long[] sentNs = new long[LOGGED_PACKETS];
  private final int[] sizes = new int[LOGGED_PACKETS];
  private final RateMeter sent = new RateMeter(Times.SECOND);
  private final PathMonitor monitor = new PathMonitor();
  private final CongestionDetector byFeedback = CongestionDetector.forPackets();
  private final CongestionDetector byReports = CongestionDetector.forReports();
  private final ReportMonitor reports = new ReportMonitor();

  private int ceiling;
  private int estimate = Integer.MAX_VALUE;
  private long sequence;
  private long feedbackLapsesNs = Times.LONG_AGO;
  private long peerEstimateLapsesNs = Times.LONG_AGO;
  private long restUntilNs = Times.LONG_AGO;
  private long pausedUntilNs = Times.LONG_AGO;
  private double probeGain = FIRST_PROBE_GAIN;
  private double lossBetweenProbes;
  private boolean overwhelmed;
  private @Nullable Probe probe;

  /** The most that there is any use for. */
  public void setCeiling(int bitrate) {
    ceiling = bitrate;
  }

  public int bitrate() {
    return Math.min(estimate, ceiling);
  }

  /** Whether the path, rather than the ceiling, sets the rate. */
  public boolean isLimited() {
    return estimate < ceiling;
  }

  /** Whether so much is being lost that retransmissions would only add to it. */
  boolean isOverwhelmed() {
    return overwhelmed;
  }

  double ownLoss() {
    return Math.max(byFeedback.ownLoss(), byReports.ownLoss());
  }

  /** Until then nothing should be sent, so that the path's queue empties and sound gets through. */
  public long pausedUntilNs() {
    return pausedUntilNs;
  }

  /** Logs a packet that is leaving and returns its transport-wide sequence number. */
  public int onSent(int bytes, long nowNs) {
    int slot = (int) (++sequence % LOGGED_PACKETS);
    sentNs[slot] = nowNs;
    sizes[slot] = bytes;
    reports.onSent(bytes);
    sent.add(bytes, nowNs);
    if (probe != null) {
      probe.onSent(bytes);
    }
    return (int) sequence & 0xffff;
  }

  /** Logs a packet that receiver reports will count, under its RTP sequence number. */
  public void onSentFirstTime(int rtpSequence, int bytes, long nowNs) {
    reports.onSentFirstTime(rtpSequence, bytes, nowNs);
  }

  /** Counts a packet that leaves again under the numbers that it had the first time. */
  void onRepeated(int bytes, long nowNs) {
    sent.add(bytes, nowNs);
    reports.onSent(bytes);
  }

  /** The rate that a running probe needs from the pacer, or 0. */
  public int probeBitrate(long nowNs) {
    return probe != null && probe.isSending(nowNs) ? probe.bitrate() : 0;
  }

  public boolean wantsPadding(long nowNs) {
    return probe != null && probe.isBehind(nowNs);
  }

  public void onFeedback(TransportFeedback feedback, long nowNs) {
    feedbackLapsesNs = nowNs + REPORTS_IGNORED_NS;
    long first = sequence - ((sequence - feedback.baseSequence()) & 0xffff);
    int lost = 0;
    for (int i = 0; i < feedback.count(); i++) {
      lost += feedback.arrivalNs(i) == TransportFeedback.LOST ? 1 : 0;
      long packet = first + i;
      if (packet > 0 && packet <= sequence && packet > sequence - LOGGED_PACKETS) {
        settle((int) (packet % LOGGED_PACKETS), feedback.arrivalNs(i));
      }
    }
    overwhelmed = lost >= OVERWHELMING_LOSSES && 2 * lost > feedback.count();
    PathSample sample = monitor.sample(nowNs);
    if (sample == null) {
      return;
    }

    if (byFeedback.isSettling(nowNs)) {
      monitor.forgetLoss();
    }
    if (byFeedback.isCongested(sample, nowNs) && !isBystander(sample, nowNs)) {
      cut(byFeedback.backOff(sample, bitrate()), nowNs);
      pauseByFeedback(sample, nowNs);
    } else if (probe == null) {
      lossBetweenProbes += (sample.loss() - lossBetweenProbes) / 16;
    } else if (probe.isOver(nowNs)) {
      conclude(probe, nowNs);
    }
    if (probe == null && isLimited() && nowNs >= restUntilNs && byFeedback.isClear()) {
      probe =
          new Probe((int) Math.min(estimate * probeGain, 1.3 * ceiling), lossBetweenProbes, nowNs);
    }
  }

  /**
   * Call before the ceiling follows it. When the peer has lowered the rate, for a while reports add
   * only how long a queue is left.
   */
  void onPeerLimit(int bitrate, long nowNs) {
    if (bitrate < FALLING_LIMIT * ceiling && byReports.isSettling(nowNs)) {
      // A report told of the same trouble first, but without the retransmissions that arrived.
      estimate = Integer.MAX_VALUE;
    }
    if (bitrate < FALLING_LIMIT * bitrate()) {
      byReports.climb.start(bitrate, nowNs);
      peerEstimateLapsesNs = nowNs + REPORTS_IGNORED_NS;
    }
  }

  /** Takes a report block's counters, and the round trip that it gave or a negative number. */
  public void onReport(int highestSequence, int cumulativeLost, long roundTripNs, long nowNs) {
    long sinceLastNs = reports.sinceLastNs(nowNs);
    PathSample sample = reports.sample(highestSequence, cumulativeLost, roundTripNs, nowNs);
    if (sample == null || nowNs < feedbackLapsesNs) {
      return;
    }
    if (nowNs < peerEstimateLapsesNs) {
      if (sample.queueNs() > LONG_QUEUE_NS) {
        pauseByReport(sample, nowNs);
      }
      return;
    }
    if (byReports.isCongested(sample, nowNs) && !isBystander(sample, nowNs)) {
      boolean trialFailed = isLimited();
      cut(byReports.backOff(sample, bitrate()), nowNs);
      pauseByReport(sample, nowNs);
      restUntilNs += trialFailed ? EXTRA_REST_NS : 0;
    } else if (isLimited() && nowNs >= restUntilNs && byReports.isClear()) {
      double seconds = Math.min(5.0, (double) sinceLastNs / Times.SECOND);
      double gain = byReports.climb.isOver() ? WIDENED_GAIN_PER_SECOND : TRIAL_GAIN_PER_SECOND;
      raise(estimate * Math.pow(gain, seconds));
    }
  }

  private void settle(int slot, long arrivalNs) {
    int bytes = sizes[slot];
    if (bytes == 0) {
      return;
    }
    sizes[slot] = 0;
    if (arrivalNs == TransportFeedback.LOST) {
      monitor.onLost(1);
      return;
    }
    monitor.onDelivered(sentNs[slot], arrivalNs, bytes);
    if (probe != null) {
      probe.onDelivered(sentNs[slot], arrivalNs, bytes);
    }
  }

  private void conclude(Probe finished, long nowNs) {
    int carried = finished.carriedBitrate();
    raise(PROBE_TRUST * carried);
    probe = null;
    monitor.forgetLoss();
    if (carried >= PROBE_TRUST * finished.bitrate()) {
      probeGain = NEXT_PROBE_GAIN;
    } else {
      rest(nowNs);
    }
  }

  private void raise(double bitrate) {
    estimate = bitrate >= ceiling ? Integer.MAX_VALUE : Math.max(estimate, (int) bitrate);
    if (!isLimited()) {
      byFeedback.climb.end();
      byReports.climb.end();
    }
  }

  /**
   * A still picture uses little of its allowance. If that little arrives whole, then a delay is not
   * of our making, and what was delivered says nothing about what could be.
   */
  private boolean isBystander(PathSample sample, long nowNs) {
    int sending = sent.bitrate(nowNs);
    return sending < bitrate() / 2
        && sample.loss() < 0.02
        && sample.deliveredBitrate() > 0.7 * sending;
  }

  private void cut(int bitrate, long nowNs) {
    estimate = bitrate;
    probe = null;
    rest(nowNs);
  }

  private void pauseByReport(PathSample sample, long nowNs) {
    // A bottleneck that drops packets is full. Until then its queue may have grown on.
    boolean full = sample.loss() > FULL_QUEUE_LOSS;
    long limitNs = Math.min(MAX_PAUSE_NS, sample.queueNs() * (full ? 1 : UNSEEN_QUEUE_FACTOR));
    int carried =
        (int) (Math.max(bitrate(), CongestionDetector.MIN_BITRATE) / CongestionDetector.BACK_OFF);
    long queueNs = reports.presentQueueNs(sample, carried, limitNs, nowNs);
    pausedUntilNs = Math.max(pausedUntilNs, nowNs + Math.min(queueNs, MAX_PAUSE_NS));
  }

  private void pauseByFeedback(PathSample sample, long nowNs) {
    if (nowNs - pausedUntilNs > sample.queueNs() + PAUSE_SETTLING_NS) {
      pausedUntilNs = nowNs + Math.min(MAX_PAUSE_NS, sample.queueNs());
    }
  }

  private void rest(long nowNs) {
    restUntilNs = nowNs + REST_NS;
    probeGain = FIRST_PROBE_GAIN;
  }
}
