package org.telepresence.signaling.seat;

import io.vertx.core.Future;
import org.jspecify.annotations.Nullable;

/** Where a call gets its place. Every method of this package runs on the signaling context. */
public interface Seats {
  /**
   * Seats a caller in the bridge, or in a lobby that asks by keypad for what is missing.
   *
   * @param bridgeId null when the request names none
   * @param pin null when the request has none
   * @return fails with {@link Rejection}
   */
  Future<Seat> take(
      @Nullable String bridgeId, @Nullable String pin, Caller caller, CallHandle call);
}
