package org.telepresence.signaling.control;

import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.bus.Bus;
import org.telepresence.common.bus.Topic;
import org.telepresence.signaling.placement.Failover;
import org.telepresence.signaling.state.BridgeRecord;
import org.telepresence.signaling.state.BridgeStore;
import org.telepresence.signaling.state.Member;
import org.telepresence.signaling.state.Site;

/**
 * The live events of all bridges. The node that changes a record works out what happened and tells
 * every node, so each event is seen once on each.
 */
public final class Events {
  private static final Topic<Event> TOPIC = new Topic<>("signaling.events", Event.class);

  /** An event, with its whole JSON text on one line. */
  public record Event(String type, String bridgeId, String json) {}

  private final Bus bus;
  private final List<Consumer<Event>> listeners = new ArrayList<>();

  public Events(Bus bus, BridgeStore store, Failover failover) {
    this.bus = bus;
    failover.listen(this::onMoved);
    store.listen(
        (before, after, ownWrite) -> {
          if (ownWrite && !after.lobby()) {
            compareMembers(before, after);
            compareMeeting(before, after);
          }
        });
  }

  public Future<Void> start() {
    return bus.subscribe(TOPIC, this::deliver).completion();
  }

  public void listen(Consumer<Event> listener) {
    listeners.add(listener);
  }

  public void publish(String type, String bridgeId, JsonObject fields) {
    bus.publish(TOPIC, event(type, bridgeId, fields));
  }

  /** For news that every signaling node gets by itself. */
  void publishHere(String type, String bridgeId, JsonObject fields) {
    deliver(event(type, bridgeId, fields));
  }

  private void deliver(Event event) {
    listeners.forEach(listener -> listener.accept(event));
  }

  private static Event event(String type, String bridgeId, JsonObject fields) {
    JsonObject json =
        JsonObject.of("type", type, "bridge_id", bridgeId, "time", Instant.now().toString());
    return new Event(type, bridgeId, json.mergeIn(fields).encode());
  }

  private void onMoved(BridgeRecord bridge, Site from, Failover.Reason reason) {
    publish(
        "failover",
        bridge.id(),
        new JsonObject()
            .put("reason", reason.label())
            .put("from_node", from.nodeId())
            .put("to_node", bridge.liveSite().nodeId()));
  }

  private void compareMembers(BridgeRecord before, BridgeRecord after) {
    for (Member member : after.members().values()) {
      Member old = before.members().get(member.id());
      if (!member.connected() || member.equals(old)) {
        continue;
      }
      if (old == null || !old.connected()) {
        publish("join", after.id(), about(member));
      } else if (old.participant().muted() != member.participant().muted()) {
        publish("mute", after.id(), about(member));
      } else if (!Views.participant(old).equals(Views.participant(member))) {
        publish("participant", after.id(), about(member));
      }
    }
    for (Member old : before.members().values()) {
      if (old.connected() && !after.members().containsKey(old.id())) {
        publish("leave", after.id(), about(old));
      }
    }
  }

  private static JsonObject about(Member member) {
    return JsonObject.of("participant_id", member.id(), "participant", Views.participant(member));
  }

  private void compareMeeting(BridgeRecord before, BridgeRecord after) {
    String id = after.id();
    if (after.speakerId() != null && !Objects.equals(before.speakerId(), after.speakerId())) {
      publish("speaker", id, JsonObject.of("participant_id", after.speakerId()));
    }
    @Nullable JsonObject slide = Views.presentation(after.presentation());
    if (!Objects.equals(Views.presentation(before.presentation()), slide)) {
      publish("slide", id, new JsonObject().put("presentation", slide));
    }
    if (records(before) && !records(after)) {
      publish("recording", id, JsonObject.of("state", "stopped"));
    }
    if (!Objects.equals(before.playing(), after.playing())) {
      publish("playback", id, new JsonObject().put("file", after.playing()));
    }
    if (before.layout() != after.layout()
        || before.locked() != after.locked()
        || !Objects.equals(before.pinnedId(), after.pinnedId())) {
      publish(
          "bridge",
          id,
          new JsonObject()
              .put("layout", Fields.label(after.layout()))
              .put("locked", after.locked())
              .put("pinned_id", after.pinnedId()));
    }
  }

  private static boolean records(BridgeRecord bridge) {
    return bridge.recording() && bridge.members().values().stream().anyMatch(Member::connected);
  }
}
