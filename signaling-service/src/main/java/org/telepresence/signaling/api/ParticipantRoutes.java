package org.telepresence.signaling.api;

import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.bus.Bus;
import org.telepresence.common.media.LegStats;
import org.telepresence.common.media.MediaBus;
import org.telepresence.common.media.Participant;
import org.telepresence.signaling.control.Actions;
import org.telepresence.signaling.control.Fields;
import org.telepresence.signaling.control.Views;
import org.telepresence.signaling.seat.Dialer;
import org.telepresence.signaling.seat.Rejection;
import org.telepresence.signaling.state.BridgeRecord;
import org.telepresence.signaling.state.BridgeStore;
import org.telepresence.signaling.state.Member;
import org.telepresence.signaling.state.Site;

/** {@code /bridges/{id}/participants}. */
final class ParticipantRoutes {
  private static final Duration STATS_TIMEOUT = Duration.ofSeconds(2);
  private static final int MAX_URI_LENGTH = 512;
  private static final int MAX_VOLUME = 4;

  private final Bus bus;
  private final BridgeStore store;
  private final Actions actions;
  private Dialer dialer =
      (bridgeId, target, video) -> Future.failedFuture(new Rejection(503, "Starting"));

  ParticipantRoutes(Bus bus, BridgeStore store, Actions actions) {
    this.bus = bus;
    this.store = store;
    this.actions = actions;
  }

  void dialWith(Dialer started) {
    dialer = started;
  }

  Future<Void> list(Exchange exchange) {
    return read(exchange)
        .compose(
            bridge ->
                stats(bridge)
                    .map(
                        stats ->
                            bridge.roster().stream()
                                .filter(member -> member.dismissal() == null)
                                .map(member -> view(member, stats.get(member.id())))
                                .toList()))
        .compose(views -> exchange.json(200, views));
  }

  Future<Void> get(Exchange exchange) {
    return read(exchange).compose(it -> answer(exchange, 200, it, exchange.participantId()));
  }

  Future<Void> change(Exchange exchange) {
    String id = exchange.participantId();
    return exchange
        .fields("muted", "volume", "position")
        .compose(
            fields -> {
              if (fields.has("volume") && !Access.isOperator(exchange.context())) {
                throw new Rejection(403, "Only the operator sets a volume");
              }
              return actions.changeMember(exchange.bridgeId(), id, it -> changed(it, fields));
            })
        .compose(bridge -> answer(exchange, 200, bridge, id));
  }

  Future<Void> eject(Exchange exchange) {
    return actions
        .eject(exchange.bridgeId(), exchange.participantId())
        .compose(bridge -> exchange.noContent());
  }

  /** Answers when the callee has. */
  Future<Void> dial(Exchange exchange) {
    return exchange
        .fields("uri", "video")
        .compose(
            fields -> {
              String target = fields.text("uri", MAX_URI_LENGTH);
              boolean video = !fields.has("video") || fields.bool("video");
              return read(exchange)
                  .compose(
                      bridge ->
                          dialer
                              .dial(bridge.id(), target, video)
                              .transform(
                                  call ->
                                      call.succeeded()
                                          ? answerDialed(exchange, call.result().id())
                                          : refuseDialed(exchange, call.cause())));
            });
  }

  private Future<Void> answerDialed(Exchange exchange, String id) {
    return read(exchange).compose(bridge -> answer(exchange, 201, bridge, id));
  }

  private static Future<Void> refuseDialed(Exchange exchange, Throwable failure) {
    if (!(failure instanceof Rejection rejection)) {
      return Future.failedFuture(failure);
    }
    if (rejection.status() == 400 || rejection.status() == 416) {
      return Future.failedFuture(new Fields.Invalid("uri", "a SIP URI or a registered user"));
    }
    return exchange.json(
        502,
        JsonObject.of(
            "error",
            "The call failed: " + rejection.getMessage(),
            "sip_status",
            rejection.status()));
  }

  private Future<BridgeRecord> read(Exchange exchange) {
    return store.read(exchange.bridgeId()).map(actions::existing);
  }

  private Future<Void> answer(Exchange exchange, int status, BridgeRecord bridge, String id) {
    Member member = Actions.member(bridge, id);
    return stats(bridge).compose(stats -> exchange.json(status, view(member, stats.get(id))));
  }

  /** Empty while the media node does not answer: the roster is still worth having. */
  private Future<Map<String, LegStats>> stats(BridgeRecord bridge) {
    Map<String, LegStats> byLeg = new HashMap<>();
    Site site = bridge.site();
    if (site == null) {
      return Future.succeededFuture(byLeg);
    }
    return bus.request(site.nodeId(), MediaBus.STATS, bridge.ref(), Buffer.buffer(), STATS_TIMEOUT)
        .transform(
            reply -> {
              if (reply.succeeded()) {
                reply.result().legs().forEach(leg -> byLeg.put(leg.legId(), leg));
              }
              return Future.succeededFuture(byLeg);
            });
  }

  private static Member changed(Member before, Fields fields) {
    Member member = before;
    if (fields.has("muted")) {
      member = member.withMuted(fields.bool("muted"));
    }
    if (fields.has("volume")) {
      member = member.withVolume(fields.number("volume", 0, MAX_VOLUME));
    }
    if (fields.has("position")) {
      member = member.withPosition(fields.positionOrNull("position"));
    }
    return member;
  }

  private static JsonObject view(Member member, @Nullable LegStats stats) {
    Participant.Vector at = member.participant().position();
    return Views.participant(member)
        .put("uri", member.uri())
        .put("call_id", member.callId())
        .put("dialed_out", member.dialedOut())
        .put("joined_at", Instant.ofEpochMilli(member.joinedAtMs()).toString())
        .put("volume", member.participant().volume())
        .put("position", at == null ? null : JsonArray.of(at.x(), at.y(), at.z()))
        .put("level_db", stats == null ? null : stats.levelDb())
        .put("audio_stream", stats == null ? null : view(stats.audio()))
        .put("video_stream", stats == null ? null : view(stats.video()));
  }

  private static @Nullable JsonObject view(LegStats.@Nullable Stream stream) {
    return stream == null
        ? null
        : new JsonObject()
            .put("codec", stream.codec())
            .put("packets_received", stream.packetsReceived())
            .put("packets_sent", stream.packetsSent())
            .put("receive_loss", stream.receiveLoss())
            .put("send_loss", stream.sendLoss())
            .put("jitter_ms", stream.jitterMs())
            .put("round_trip_ms", stream.roundTripMs() < 0 ? null : stream.roundTripMs())
            .put("receive_kbps", stream.receiveKbps())
            .put("send_kbps", stream.sendKbps());
  }
}
