package org.telepresence.signaling.api;

import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.JsonObject;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.Key;
import org.telepresence.common.config.Keys;
import org.telepresence.common.config.RecordKeys;
import org.telepresence.common.media.MediaBus;
import org.telepresence.common.node.Heap;
import org.telepresence.common.node.Node;
import org.telepresence.signaling.control.Actions;
import org.telepresence.signaling.control.Fields;
import org.telepresence.signaling.control.Views;
import org.telepresence.signaling.seat.Rejection;
import org.telepresence.signaling.state.BridgeRecord;
import org.telepresence.signaling.state.BridgeStore;
import org.telepresence.signaling.state.Catalog;
import org.telepresence.signaling.state.Definition;
import org.telepresence.signaling.state.Draft;
import org.telepresence.signaling.state.Site;

/** {@code /bridges}, and what is below it but for the participants. */
final class BridgeRoutes {
  static final int MAX_CREATED_BRIDGES = 10_000;
  private static final int BRIDGE_BYTES = 2048;
  private static final int MAX_PIN_LENGTH = 32;
  private static final int MAX_FILE_LENGTH = 255;
  private static final int MAX_PARTICIPANTS = 100_000;

  private final Node node;
  private final BridgeStore store;
  private final Catalog catalog;
  private final Actions actions;
  private final int maxCreated;

  BridgeRoutes(Node node, BridgeStore store, Catalog catalog, Actions actions) {
    this.node = node;
    this.store = store;
    this.catalog = catalog;
    this.actions = actions;
    this.maxCreated = node.heap().countFor(Heap.Use.BRIDGES, BRIDGE_BYTES, MAX_CREATED_BRIDGES);
  }

  Future<Void> list(Exchange exchange) {
    return store
        .resync()
        .recover(failure -> Future.failedFuture(new Rejection(503, "Cluster Unavailable")))
        .compose(
            fresh -> {
              TreeSet<String> ids = new TreeSet<>(catalog.configuredIds());
              store.all().stream().filter(it -> !it.lobby()).forEach(it -> ids.add(it.id()));
              return exchange.json(200, ids.stream().map(store::get).map(this::view).toList());
            });
  }

  Future<Void> get(Exchange exchange) {
    return read(exchange).compose(bridge -> exchange.json(200, view(bridge)));
  }

  Future<Void> create(Exchange exchange) {
    return exchange
        .fields("id", "pin", "moderator_pin", "max_participants", "layout", "settings")
        .compose(this::create)
        .compose(
            bridge -> {
              String segment = URLEncoder.encode(bridge.id(), StandardCharsets.UTF_8);
              String location = ControlApi.ROOT + "/bridges/" + segment.replace("+", "%20");
              exchange.response(201).putHeader("Location", location);
              return exchange.json(201, view(bridge));
            });
  }

  Future<Void> change(Exchange exchange) {
    return exchange
        .fields("layout", "locked", "recording", "pinned_id")
        .compose(fields -> actions.changeBridge(exchange.bridgeId(), it -> change(it, fields)))
        .compose(bridge -> exchange.json(200, view(bridge)));
  }

  Future<Void> end(Exchange exchange) {
    return actions.end(exchange.bridgeId()).compose(bridge -> exchange.noContent());
  }

  Future<Void> snapshot(Exchange exchange) {
    return read(exchange)
        .compose(it -> node.bus().request(it.liveSite().nodeId(), MediaBus.SNAPSHOT, it.ref()))
        .compose(snapshot -> exchange.send(200, "image/jpeg", Buffer.buffer(snapshot.jpeg())));
  }

  Future<Void> play(Exchange exchange) {
    return exchange
        .fields("file")
        .compose(fields -> play(exchange.bridgeId(), fields.text("file", MAX_FILE_LENGTH)))
        .compose(bridge -> exchange.json(200, view(bridge)));
  }

  Future<Void> stopPlaying(Exchange exchange) {
    return play(exchange.bridgeId(), null).compose(bridge -> exchange.noContent());
  }

  private Future<BridgeRecord> play(String bridgeId, @Nullable String file) {
    return store
        .read(bridgeId)
        .map(actions::existing)
        .compose(
            bridge -> {
              Site site = bridge.liveSite();
              return node.bus()
                  .request(
                      site.nodeId(), MediaBus.PLAY_FILE, new MediaBus.PlayFile(bridge.ref(), file))
                  .compose(
                      done ->
                          store.edit(
                              bridgeId,
                              draft ->
                                  draft.playing = site.equals(draft.site) ? file : draft.playing));
            });
  }

  private Future<BridgeRecord> read(Exchange exchange) {
    return store.read(exchange.bridgeId()).map(actions::existing);
  }

  private Future<BridgeRecord> create(Fields fields) {
    String id = fields.text("id", BridgeRecord.MAX_ID_LENGTH);
    if (!BridgeRecord.validId(id) || id.equals(".") || id.equals("..")) {
      throw new Fields.Invalid("id", "an id that is not reserved");
    }
    String pin = fields.textOrNull("pin", MAX_PIN_LENGTH);
    String moderatorPin = fields.textOrNull("moderator_pin", MAX_PIN_LENGTH);
    if (pin != null && pin.equals(moderatorPin)) {
      throw new Fields.Invalid("moderator_pin", "another value than pin");
    }
    int limit =
        fields.has("max_participants")
            ? fields.integer("max_participants", 0, MAX_PARTICIPANTS)
            : 0;
    Definition definition = catalog.define(id, pin, moderatorPin, limit, overrides(fields));
    if (store.all().stream().filter(it -> it.definition() != null).count() >= maxCreated) {
      throw new Rejection(409, "There are " + maxCreated + " created bridges already");
    }
    BridgeRecord idle = catalog.idle(id, definition);
    return store.edit(
        id,
        draft -> {
          if (catalog.exists(draft.base)) {
            throw new Rejection(409, "Bridge Exists");
          }
          draft.definition = definition;
          draft.layout = idle.layout();
          draft.recording = idle.recording();
        });
  }

  private static Map<String, String> overrides(Fields fields) {
    Map<String, String> overrides = new TreeMap<>();
    if (fields.has("settings")) {
      fields.object("settings").forEach(it -> overrides.put(it.getKey(), setting(it)));
    }
    if (fields.has("layout")) {
      overrides.put("video-layout", Fields.label(fields.layout("layout")));
    }
    return overrides;
  }

  /** Paths are left to the configuration file: the token gives no reach into a node's disk. */
  private static String setting(Map.Entry<String, Object> entry) {
    String field = "settings." + entry.getKey();
    String path = RecordKeys.FOLDER.type().allowed();
    Key<?> key =
        Keys.named(entry.getKey())
            .filter(it -> it.perBridge() && !it.type().allowed().equals(path))
            .orElseThrow(() -> new Fields.Invalid(field, "a key of [bridge] that is not a path"));
    Object value = entry.getValue();
    if (value instanceof String || value instanceof Number || value instanceof Boolean) {
      try {
        return canonical(key, value.toString());
      } catch (IllegalArgumentException bad) {
        throw new Fields.Invalid(field, key.type().allowed());
      }
    }
    throw new Fields.Invalid(field, key.type().allowed());
  }

  private static <T> String canonical(Key<T> key, String text) {
    return key.type().printer().apply(key.type().parser().apply(text));
  }

  private static void change(Draft draft, Fields fields) {
    if (fields.has("layout")) {
      draft.layout = fields.layout("layout");
    }
    if (fields.has("locked")) {
      draft.locked = fields.bool("locked");
    }
    if (fields.has("recording")) {
      draft.recording = fields.bool("recording");
    }
    if (fields.has("pinned_id")) {
      String memberId = fields.textOrNull("pinned_id", BridgeRecord.MAX_ID_LENGTH);
      if (memberId != null && !draft.members.containsKey(memberId)) {
        throw new Fields.Invalid("pinned_id", "null or the id of a participant of this bridge");
      }
      draft.pinnedId = memberId;
    }
  }

  private JsonObject view(BridgeRecord bridge) {
    Definition definition = catalog.definition(bridge);
    Site site = bridge.site();
    String origin = catalog.configuredIds().contains(bridge.id()) ? "config" : "call";
    return JsonObject.of("id", bridge.id(), "origin", bridge.definition() != null ? "api" : origin)
        .put("node_id", site == null ? null : site.nodeId())
        .put("participant_count", bridge.roster().size())
        .put("max_participants", definition.maxParticipants())
        .put("has_pin", definition.pinHash() != null)
        .put("has_moderator_pin", definition.moderatorPinHash() != null)
        .mergeIn(Views.meeting(bridge))
        .put("playing", bridge.playing())
        .put("settings", new JsonObject(new TreeMap<>(definition.overrides())));
  }
}
