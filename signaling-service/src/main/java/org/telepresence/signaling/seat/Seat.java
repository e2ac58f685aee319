package org.telepresence.signaling.seat;

import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.util.List;
import org.telepresence.common.config.Settings;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.LegMedia;
import org.telepresence.common.media.LocalTransport;
import org.telepresence.common.media.TransportRequest;

/** One call's place in a bridge or lobby, with its leg on a media node. Fails with Rejection. */
public interface Seat {
  /** The participant's id, which is also the leg's. */
  String id();

  /** The secret with which this caller, and nobody else, acts over HTTP. */
  String token();

  /** The settings of this seat's bridge. */
  Settings settings();

  /** The configured codecs that the seat's media node has, by priority. */
  List<Codec> codecs();

  Future<List<LocalTransport>> reserve(List<TransportRequest> transports);

  /** Called after each offer and answer, and again when the ACK confirms it. */
  Future<Void> apply(LegMedia media);

  /** A JSON INFO came. Success is answered 200. */
  Future<Void> onInfo(JsonObject message);

  /** A key came by INFO. */
  void onDigit(char digit);

  /** The peer asked by INFO for a key frame. */
  void onKeyFrameRequest();

  /** Frees the seat and its leg, and logs the call's one closing line. Idempotent. */
  Future<Void> leave(String cause);
}
