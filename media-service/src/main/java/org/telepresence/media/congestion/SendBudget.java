package org.telepresence.media.congestion;

import org.telepresence.media.rtp.Times;
import org.telepresence.media.rtp.TokenBucket;

/**
 * Shares out one receiver's bitrate: how much the encoder may make, how fast packets may leave, and
 * how much may go to retransmissions.
 */
public final class SendBudget {
  public static final int UNLIMITED = Integer.MAX_VALUE;

  /** What is left of the path for payload, after headers and the encoder's overshoot. */
  private static final double PAYLOAD_SHARE = 0.92;

  /** A path that has set a limit may have a short queue, so it is spared bursts for this long. */
  private static final long CAREFUL_NS = 120 * Times.SECOND;

  private static final double CLEAR_PACE = 2.5;
  private static final double CAREFUL_PACE = 1.15;

  /** On a clear path an ordinary picture fits in one burst, so pacing does not delay it. */
  private static final double CLEAR_BURST_SECONDS = 0.04;

  private static final double CAREFUL_BURST_SECONDS = 0.02;
  private static final double RETRANSMISSION_SHARE = 0.5;

  private final SendEstimator estimator = new SendEstimator();
  private final TokenBucket pace = new TokenBucket(1, 1);
  private final TokenBucket retransmissions = new TokenBucket(1, 1);
  private long limitedNs = Times.LONG_AGO;
  private int cap;
  private boolean adaptive;
  private int remb = UNLIMITED;
  private int tmmbr = UNLIMITED;

  /**
   * Sets what never changes during a negotiation.
   *
   * @param cap in payload bit/s
   * @param adaptive false ignores the path and the peer's estimate, but not its TMMBR
   */
  public void configure(int cap, boolean adaptive) {
    this.cap = cap;
    this.adaptive = adaptive;
    applyLimits();
  }

  public SendEstimator estimator() {
    return estimator;
  }

  public boolean isAdaptive() {
    return adaptive;
  }

  public void onRemb(int bitrate, long nowNs) {
    estimator.onPeerLimit(bitrate, nowNs);
    // Some video must go on, or the peer would have nothing to raise its estimate by.
    remb = Math.max(bitrate, CongestionDetector.MIN_BITRATE);
    applyLimits();
  }

  public void onTmmbr(int bitrate, long nowNs) {
    estimator.onPeerLimit(bitrate, nowNs);
    tmmbr = bitrate;
    applyLimits();
  }

  /** The payload bit/s that the encoder may make. */
  public int payloadBitrate() {
    return Math.min(cap, (int) Math.ceil(estimator.bitrate() * PAYLOAD_SHARE));
  }

  /** What the path or the peer's estimate allows, if that is less than we would send. */
  public int pathBitrate() {
    return isLimited() ? estimator.bitrate() : UNLIMITED;
  }

  public boolean isLimited() {
    return estimator.isLimited() || (adaptive && remb < cap);
  }

  /** Whether anything but the negotiation sets the rate, so that there may be no room to spare. */
  public boolean isNarrow() {
    return isLimited() || tmmbr < cap;
  }

  public boolean maySend(long nowNs) {
    if (isNarrow()) {
      limitedNs = nowNs;
    }
    boolean careful = nowNs - limitedNs < CAREFUL_NS;
    // What the path loses has to be sent again on top of the rest.
    double factor = careful ? CAREFUL_PACE + 2 * estimator.ownLoss() : CLEAR_PACE;
    int wanted = Math.max(estimator.bitrate(), estimator.probeBitrate(nowNs));
    double bitrate = factor * Math.max(wanted, CongestionDetector.MIN_BITRATE);
    double burstSeconds = careful ? CAREFUL_BURST_SECONDS : CLEAR_BURST_SECONDS;
    pace.setRate(bitrate / 8, bitrate / 8 * burstSeconds);
    return pace.hasTokens(nowNs) && nowNs >= estimator.pausedUntilNs();
  }

  /** When {@link #maySend} will next hold. */
  public long nextSendNs() {
    return Math.max(pace.refilledNs(), estimator.pausedUntilNs());
  }

  /** Returns the packet's transport-wide sequence number. */
  public int onSent(int bytes, long nowNs) {
    pace.take(bytes);
    return estimator.onSent(bytes, nowNs);
  }

  /** A packet has left again under the numbers that it had the first time. */
  public void onRepeated(int bytes, long nowNs) {
    estimator.onRepeated(bytes, nowNs);
    pace.take(bytes);
  }

  public boolean mayRetransmit(int bytes, long nowNs) {
    double bytesPerSecond = RETRANSMISSION_SHARE * estimator.bitrate() / 8;
    retransmissions.setRate(bytesPerSecond, bytesPerSecond / 2);
    return !estimator.isOverwhelmed() && retransmissions.tryTake(bytes, nowNs);
  }

  /** How long the path would need for that many bytes. */
  public long drainNs(long bytes) {
    return bytes * 8 * Times.SECOND / Math.max(estimator.bitrate(), CongestionDetector.MIN_BITRATE);
  }

  private void applyLimits() {
    int peerLimit = Math.min(tmmbr, adaptive ? remb : UNLIMITED);
    estimator.setCeiling((int) Math.min(Math.ceil(cap / PAYLOAD_SHARE), peerLimit));
  }
}
