package org.telepresence.common.media;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The state that a bridge's media node is to have. Sending it creates or updates the bridge.
 *
 * @param epoch rises whenever the bridge is placed on a node, also after it was empty
 * @param overrides this bridge's own settings; they are read when the node creates it
 * @param pinnedLeg takes the main tile in place of the speaker
 * @param card when not empty, this is a lobby of one caller: it shows these lines instead of tiles,
 *     and neither chimes nor records
 */
public record BridgePlan(
    String id,
    long epoch,
    Map<String, String> overrides,
    Layout layout,
    @Nullable String pinnedLeg,
    boolean recording,
    List<String> card) {}
