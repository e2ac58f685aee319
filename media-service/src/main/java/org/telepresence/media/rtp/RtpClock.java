package org.telepresence.media.rtp;

/**
 * Turns local time into outgoing RTP timestamps. They never jump, even when the codec and its clock
 * rate change (RFC 7160 section 4.2).
 */
public final class RtpClock {
  private int origin;
  private long originNs;
  private int rate;

  public RtpClock(int firstTimestamp) {
    origin = firstTimestamp;
  }

  public int timestamp(long timeNs, int clockRate) {
    if (clockRate != rate) {
      origin = timestamp(timeNs);
      originNs = timeNs;
      rate = clockRate;
    }
    return timestamp(timeNs);
  }

  /** At the rate last used. */
  public int timestamp(long timeNs) {
    return origin + (int) Times.toTicks(timeNs - originNs, rate);
  }
}
