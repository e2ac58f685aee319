package org.telepresence.signaling.seat;

import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;

/** What a seat can do to its call. What comes before the ACK waits for it. */
public interface CallHandle {
  /** Sends BYE with a Reason header, and leaves the seat with that cause. */
  Future<Void> hangUp(String cause);

  Future<Void> sendInfo(JsonObject message);

  /** Sends INFO {@code picture_fast_update}. */
  void requestKeyFrame();

  /**
   * The seat is now on another media node: reserves transports again, offers them by re-INVITE with
   * new SSRCs and ICE credentials, and applies the answer.
   */
  Future<Void> moveMedia();
}
