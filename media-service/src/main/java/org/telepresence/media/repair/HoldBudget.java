package org.telepresence.media.repair;

import org.telepresence.media.rtp.TokenBucket;

/**
 * How much video may wait behind missing packets on a whole node. Nothing waits longer than a
 * second, so limiting the rate at which it comes limits the amount, and a leg that ends has nothing
 * to give back. Any thread may use it.
 */
public final class HoldBudget {
  /** Each stream may hold this whatever the others do: half a second at 2 Mbit/s. */
  static final int OWN_BYTES = 160 << 10;

  static final int MAX_BYTES = 4 << 20;

  private final TokenBucket shared;

  /** The streams together hold at most {@code sharedBytes} beyond their own. */
  public HoldBudget(long sharedBytes) {
    shared = new TokenBucket(sharedBytes / 2.0, sharedBytes / 2.0);
  }

  /**
   * The most that a stream may keep, now that {@code added} bytes have brought it to {@code held}.
   */
  int allowance(int held, int added, long nowNs) {
    return held <= OWN_BYTES || take(added, nowNs) ? MAX_BYTES : OWN_BYTES;
  }

  private synchronized boolean take(int bytes, long nowNs) {
    return shared.tryTake(bytes, nowNs);
  }
}
