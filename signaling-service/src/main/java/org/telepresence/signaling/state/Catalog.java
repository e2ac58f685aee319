package org.telepresence.signaling.state;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.RecordKeys;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.VideoKeys;

/** Says what is laid down for a bridge: by its {@code [bridge]} section, by the API, or nothing. */
public final class Catalog {
  private final Settings settings;
  private final Secrets secrets;
  private final Map<String, Definition> configured = new HashMap<>();

  public Catalog(Settings settings, Secrets secrets) {
    this.settings = settings;
    this.secrets = secrets;
    settings
        .bridges()
        .forEach(
            (id, it) ->
                configured.put(
                    id,
                    define(id, it.pin(), it.moderatorPin(), it.maxParticipants(), it.overrides())));
  }

  public Definition define(
      String id,
      @Nullable String pin,
      @Nullable String moderatorPin,
      int maxParticipants,
      Map<String, String> overrides) {
    return new Definition(hash(id, pin), hash(id, moderatorPin), maxParticipants, overrides);
  }

  public Set<String> configuredIds() {
    return configured.keySet();
  }

  /** Whether the bridge is defined or has callers. */
  public boolean exists(BridgeRecord bridge) {
    return bridge.definition() != null
        || configured.containsKey(bridge.id())
        || !bridge.members().isEmpty();
  }

  public Definition definition(BridgeRecord bridge) {
    return definition(bridge.id(), bridge.definition());
  }

  public Settings settings(BridgeRecord bridge) {
    return settings(definition(bridge));
  }

  /** The record of a bridge between meetings. */
  public BridgeRecord idle(String id, @Nullable Definition created) {
    Settings own = settings(definition(id, created));
    return new BridgeRecord(
        id,
        created,
        null,
        null,
        own.get(VideoKeys.LAYOUT),
        false,
        own.get(RecordKeys.RECORD),
        null,
        null,
        null,
        null,
        List.of(),
        Map.of());
  }

  private Definition definition(String id, @Nullable Definition created) {
    return created != null ? created : configured.getOrDefault(id, Definition.OPEN);
  }

  private Settings settings(Definition definition) {
    return definition.overrides().isEmpty() ? settings : settings.with(definition.overrides());
  }

  private @Nullable String hash(String id, @Nullable String pin) {
    return pin == null || pin.isEmpty() ? null : secrets.pinHash(id, pin);
  }
}
