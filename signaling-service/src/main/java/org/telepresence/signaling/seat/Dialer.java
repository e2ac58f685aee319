package org.telepresence.signaling.seat;

import io.vertx.core.Future;

/** Places calls from a bridge. */
public interface Dialer {
  /**
   * Calls a SIP URI or a registered user's name.
   *
   * @return the seat once the callee has answered; fails with {@link Rejection}
   */
  Future<Seat> dial(String bridgeId, String target, boolean video);
}
