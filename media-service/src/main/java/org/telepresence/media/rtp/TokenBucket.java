package org.telepresence.media.rtp;

/** Allows a steady rate with a bounded burst. It may be overdrawn, and then has to refill. */
public final class TokenBucket {
  private double perNs;
  private double capacity;
  private double tokens;
  private long updatedNs = Times.LONG_AGO;

  public TokenBucket(double perSecond, double capacity) {
    perNs = perSecond / Times.SECOND;
    this.capacity = capacity;
    tokens = capacity;
  }

  public void setRate(double perSecond, double capacity) {
    perNs = perSecond / Times.SECOND;
    this.capacity = capacity;
  }

  public boolean hasTokens(long nowNs) {
    if (nowNs > updatedNs) {
      tokens = Math.min(capacity, tokens + (nowNs - updatedNs) * perNs);
      updatedNs = nowNs;
    }
    return tokens >= 1;
  }

  public void take(double count) {
    tokens -= count;
  }

  public boolean tryTake(double count, long nowNs) {
    boolean allowed = hasTokens(nowNs);
    if (allowed) {
      take(count);
    }
    return allowed;
  }

  /** When {@link #hasTokens} will next hold. */
  public long refilledNs() {
    return updatedNs + (long) Math.ceil(Math.max(0, 1 - tokens) / perNs);
  }
}
