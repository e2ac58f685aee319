package org.telepresence.signaling.bridge;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.telepresence.common.media.LegMedia;
import org.telepresence.common.media.Participant;
import org.telepresence.common.media.StreamPlan;
import org.telepresence.common.media.TransportPlan;
import org.telepresence.signaling.seat.CallHandle;
import org.telepresence.signaling.seat.Caller;
import org.telepresence.signaling.seat.Seat;
import org.telepresence.signaling.seat.Seats;

/** Does to a seat what a SIP call does, and shows a test what the seat did to it. */
public final class FakeCall implements CallHandle {
  private static final StreamPlan AUDIO =
      new StreamPlan(
          StreamPlan.Kind.AUDIO,
          "",
          "0",
          true,
          true,
          false,
          List.of(),
          List.of(),
          new StreamPlan.Sources("c", 1, 2, List.of(), Map.of()),
          Set.of(),
          Map.of(),
          20,
          0);
  private static final LegMedia MEDIA =
      new LegMedia(
          List.of(new TransportPlan("0", "127.0.0.1", 4, 5, false, 1, true, null, null, null)),
          List.of(AUDIO));

  public volatile Seat seat;
  public volatile String hungUp;
  final List<JsonObject> infos = new CopyOnWriteArrayList<>();

  /** The node of each offer and answer. */
  final List<String> nodes = new CopyOnWriteArrayList<>();

  /** The peer's answer to a re-INVITE, and to an INFO. */
  volatile Future<Void> answer = Future.succeededFuture();

  public static Caller caller(String user, String source, boolean proxy, boolean dialedOut) {
    Participant look = new Participant(user, "", false, false, 1, null, null);
    return new Caller(
        "call-" + user, "sip:" + user + "@x", user, source, proxy, dialedOut, look, null);
  }

  public Future<FakeCall> join(Seats seats, String bridgeId, String pin, Caller caller) {
    return seats
        .take(bridgeId, pin, caller, this)
        .compose(
            taken -> {
              seat = taken;
              return negotiate(Future.succeededFuture());
            })
        .map(this);
  }

  public String id() {
    return seat.id();
  }

  /** Makes the peer slow: it answers nothing until the result is completed. */
  Promise<Void> stall() {
    Promise<Void> later = Promise.promise();
    answer = later.future();
    return later;
  }

  JsonObject lastInfo(String action) {
    return infos.stream()
        .filter(info -> info.getString("action").equals(action))
        .reduce(new JsonObject(), (earlier, later) -> later);
  }

  private Future<Void> negotiate(Future<Void> answered) {
    return seat.reserve(List.of())
        .onSuccess(transports -> nodes.add(transports.get(0).address()))
        .compose(reserved -> answered)
        .compose(ok -> seat.apply(MEDIA));
  }

  @Override
  public Future<Void> hangUp(String cause) {
    hungUp = cause;
    return seat.leave(cause);
  }

  @Override
  public Future<Void> sendInfo(JsonObject message) {
    infos.add(new JsonObject(message.encode()));
    return answer;
  }

  @Override
  public void requestKeyFrame() {
    infos.add(JsonObject.of("action", "picture_fast_update"));
  }

  @Override
  public Future<Void> moveMedia() {
    return negotiate(answer);
  }
}
