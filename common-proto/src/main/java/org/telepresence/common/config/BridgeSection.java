package org.telepresence.common.config;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One {@code [bridge]} section.
 *
 * @param maxParticipants 0 for no limit
 * @param overrides valid values by key name, for {@link Settings#with}
 */
public record BridgeSection(
    String id,
    @Nullable String pin,
    @Nullable String moderatorPin,
    int maxParticipants,
    Map<String, String> overrides) {

  /** Leaves the PINs out, so that no log can hold them. */
  @Override
  public String toString() {
    return "[bridge] " + id;
  }
}
