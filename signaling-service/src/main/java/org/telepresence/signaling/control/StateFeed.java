package org.telepresence.signaling.control;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.AudioKeys;
import org.telepresence.signaling.state.BridgeRecord;
import org.telepresence.signaling.state.BridgeStore;
import org.telepresence.signaling.state.Catalog;

/**
 * Sends {@code res_bridge_state} and {@code res_talking} to the dialogs on this node that asked for
 * them. Changes are gathered, for longer on a larger bridge, and a slow client gets only the newest
 * message of each kind, so neither a crowd nor a stalled phone builds a queue.
 */
public final class StateFeed {
  private static final int GATHER_MS = 20;

  /** Every watcher gets the whole roster, so the wait grows with the product of the two. */
  private static final int ROSTER_LINES_PER_MS = 25;

  private static final class Watcher {
    final Function<JsonObject, Future<Void>> send;
    final Map<String, JsonObject> waiting = new LinkedHashMap<>();
    boolean sending;

    Watcher(Function<JsonObject, Future<Void>> send) {
      this.send = send;
    }

    void offer(JsonObject message) {
      waiting.put(message.getString("action"), message);
      sendNext();
    }

    void sendNext() {
      if (sending || waiting.isEmpty()) {
        return;
      }
      sending = true;
      send.apply(waiting.remove(waiting.keySet().iterator().next()))
          .onComplete(
              answered -> {
                sending = false;
                sendNext();
              });
    }
  }

  private static final class Audience {
    final Map<String, Watcher> watchers = new HashMap<>();
    @Nullable JsonObject lastState;
    boolean due;
  }

  private final Vertx vertx;
  private final BridgeStore store;
  private final Catalog catalog;
  private final Map<String, Audience> audiences = new HashMap<>();

  /** The last {@code res_talking} of each running bridge, for those who come in mid-speech. */
  private final Map<String, JsonObject> talking = new HashMap<>();

  public StateFeed(Vertx vertx, BridgeStore store, Catalog catalog) {
    this.vertx = vertx;
    this.store = store;
    this.catalog = catalog;
    store.listen((before, after, ownWrite) -> onChange(after));
  }

  /** Sends the state now and after each change. */
  public void subscribe(String bridgeId, String memberId, Function<JsonObject, Future<Void>> send) {
    Audience audience = audiences.computeIfAbsent(bridgeId, id -> new Audience());
    Watcher watcher = audience.watchers.computeIfAbsent(memberId, id -> new Watcher(send));
    audience.lastState = null;
    watcher.offer(addressed(state(store.get(bridgeId)), memberId));
    JsonObject now = talking.get(bridgeId);
    if (now != null) {
      watcher.offer(now);
    }
  }

  public void unsubscribe(String bridgeId, String memberId) {
    Audience audience = audiences.get(bridgeId);
    Watcher watcher = audience == null ? null : audience.watchers.remove(memberId);
    if (audience != null && watcher != null) {
      watcher.waiting.clear();
      if (audience.watchers.isEmpty()) {
        audiences.remove(bridgeId);
      }
    }
  }

  void onTalking(String bridgeId, List<String> memberIds) {
    JsonObject message =
        JsonObject.of("action", "res_talking", "participant_ids", new JsonArray(memberIds));
    talking.put(bridgeId, message);
    Audience audience = audiences.get(bridgeId);
    if (audience != null) {
      List.copyOf(audience.watchers.values()).forEach(watcher -> watcher.offer(message));
    }
  }

  private void onChange(BridgeRecord bridge) {
    if (bridge.site() == null) {
      talking.remove(bridge.id());
    }
    Audience audience = audiences.get(bridge.id());
    if (audience != null && !audience.due) {
      audience.due = true;
      int lines = audience.watchers.size() * bridge.members().size();
      vertx.setTimer(
          GATHER_MS + (long) (lines / ROSTER_LINES_PER_MS), id -> send(bridge.id(), audience));
    }
  }

  private void send(String bridgeId, Audience audience) {
    audience.due = false;
    JsonObject state = state(store.get(bridgeId));
    if (!state.equals(audience.lastState)) {
      audience.lastState = state;
      Map.copyOf(audience.watchers).forEach((id, watcher) -> watcher.offer(addressed(state, id)));
    }
  }

  private JsonObject state(BridgeRecord bridge) {
    boolean spatial =
        catalog.settings(bridge).get(AudioKeys.DIMENSION) == AudioKeys.Dimension.SPATIAL;
    return JsonObject.of("action", "res_bridge_state", "bridge_id", bridge.id())
        .mergeIn(Views.meeting(bridge))
        .put("spatial_audio", spatial)
        .put(
            "participants",
            new JsonArray(bridge.roster().stream().map(Views::participant).toList()));
  }

  private static JsonObject addressed(JsonObject state, String memberId) {
    return new JsonObject(new LinkedHashMap<>(state.getMap())).put("self", memberId);
  }
}
