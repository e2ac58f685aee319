package org.telepresence.media.congestion;

import org.jspecify.annotations.Nullable;
import org.telepresence.media.rtcp.TransportFeedback;
import org.telepresence.media.rtp.Times;

/**
 * What the path to one receiver carries, in whole RTP packets. It starts at the ceiling, falls to
 * what congestion lets through, and climbs back by probes. A receiver that gives no per-packet
 * feedback is judged by its reports, and there the estimate climbs by trial.
 */
public final class SendEstimator {
  private static final int LOGGED_PACKETS = 4096;
  private static final long REST_NS = 4 * Times.SECOND;
  private static final double FIRST_PROBE_GAIN = 1.5;
  private static final double NEXT_PROBE_GAIN = 2;

  /** The share of a probe's result that is trusted. */
  private static final double PROBE_TRUST = 0.87;

  private static final double TRIAL_GAIN_PER_SECOND = 1.3;
  private static final long FEEDBACK_SILENCE_NS = 3 * Times.SECOND;

  private final long[] sentNs = new long[LOGGED_PACKETS];
  private final int[] sizes = new int[LOGGED_PACKETS];
  private final PathMonitor monitor = new PathMonitor();
  private final CongestionDetector byFeedback = new CongestionDetector(80 * Times.MS);
  private final CongestionDetector byReports = new CongestionDetector(150 * Times.MS);
  private final ReportMonitor reports = new ReportMonitor();

  private int ceiling;
  private int estimate = Integer.MAX_VALUE;
  private long sequence;
  private long feedbackNs = Times.LONG_AGO;
  private long restUntilNs = Times.LONG_AGO;
  private double probeGain = FIRST_PROBE_GAIN;
  private double usualLoss;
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

  /** Logs a packet that is leaving and returns its transport-wide sequence number. */
  public int onSent(int bytes, long nowNs) {
    int slot = (int) (++sequence % LOGGED_PACKETS);
    sentNs[slot] = nowNs;
    sizes[slot] = bytes;
    reports.onSent(bytes);
    if (probe != null) {
      probe.onSent(bytes);
    }
    return (int) sequence & 0xffff;
  }

  /** The rate that a running probe needs from the pacer, or 0. */
  public int probeBitrate(long nowNs) {
    return probe != null && probe.isSending(nowNs) ? probe.bitrate() : 0;
  }

  public boolean wantsPadding(long nowNs) {
    return probe != null && probe.isBehind(nowNs);
  }

  public void onFeedback(TransportFeedback feedback, long nowNs) {
    feedbackNs = nowNs;
    long first = sequence - ((sequence - feedback.baseSequence()) & 0xffff);
    for (int i = 0; i < feedback.count(); i++) {
      long packet = first + i;
      if (packet > 0 && packet <= sequence && packet > sequence - LOGGED_PACKETS) {
        settle((int) (packet % LOGGED_PACKETS), feedback.arrivalNs(i));
      }
    }
    PathSample sample = monitor.sample(nowNs);
    if (sample == null) {
      return;
    }
    if (byFeedback.isCongested(sample, nowNs)) {
      monitor.forgetLoss();
      cut(sample, nowNs);
    } else if (probe == null) {
      usualLoss += (sample.loss() - usualLoss) / 16;
    } else if (probe.isOver(nowNs)) {
      conclude(probe, nowNs);
    }
    if (probe == null && isLimited() && nowNs >= restUntilNs && byFeedback.isClear()) {
      probe = new Probe((int) Math.min(estimate * probeGain, 1.3 * ceiling), usualLoss, nowNs);
    }
  }

  /** Takes a report block's counters, and the round trip that it gave or a negative number. */
  public void onReport(int highestSequence, int cumulativeLost, long roundTripNs, long nowNs) {
    long sinceLastNs = reports.sinceLastNs(nowNs);
    PathSample sample = reports.sample(highestSequence, cumulativeLost, roundTripNs, nowNs);
    if (sample == null || nowNs - feedbackNs < FEEDBACK_SILENCE_NS) {
      return;
    }
    if (byReports.isCongested(sample, nowNs)) {
      cut(sample, nowNs);
    } else if (isLimited() && nowNs >= restUntilNs && byReports.isClear()) {
      double seconds = Math.min(5.0, (double) sinceLastNs / Times.SECOND);
      raise(estimate * Math.pow(TRIAL_GAIN_PER_SECOND, seconds));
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
  }

  private void cut(PathSample sample, long nowNs) {
    estimate = Math.min(bitrate(), CongestionDetector.backOff(sample));
    probe = null;
    rest(nowNs);
  }

  private void rest(long nowNs) {
    restUntilNs = nowNs + REST_NS;
    probeGain = FIRST_PROBE_GAIN;
  }
}
