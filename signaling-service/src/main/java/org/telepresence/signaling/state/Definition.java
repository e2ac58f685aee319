package org.telepresence.signaling.state;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the operator laid down for a bridge, in the file or through the API. PINs are held as {@link
 * Secrets#pinHash keyed hashes}.
 *
 * @param maxParticipants 0 for no limit
 */
public record Definition(
    @Nullable String pinHash,
    @Nullable String moderatorPinHash,
    int maxParticipants,
    Map<String, String> overrides) {

  /** That of a bridge which exists only because somebody called it. */
  public static final Definition OPEN = new Definition(null, null, 0, Map.of());
}
