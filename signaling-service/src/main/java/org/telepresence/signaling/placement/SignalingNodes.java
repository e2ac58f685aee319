package org.telepresence.signaling.placement;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Which signaling nodes are alive, from their heartbeats. Does no I/O. */
public final class SignalingNodes {
  private static final int TIMEOUT_MS = 10_000;
  private static final int FORGET_AFTER_MS = 600_000;

  private static final class Entry {
    long silentMs;
    boolean heard;
  }

  private final String ownId;
  private final Map<String, Entry> nodes = new TreeMap<>();

  public SignalingNodes(String ownId) {
    this.ownId = ownId;
    onHeartbeat(ownId);
  }

  void onHeartbeat(String nodeId) {
    Entry entry = entry(nodeId);
    entry.heard = true;
    entry.silentMs = 0;
  }

  void onDeparture(String nodeId) {
    entry(nodeId).silentMs = TIMEOUT_MS;
  }

  void tick() {
    nodes.forEach((id, entry) -> entry.silentMs += id.equals(ownId) ? 0 : MediaNodes.TICK_MS);
    nodes.values().removeIf(entry -> entry.silentMs > FORGET_AFTER_MS);
  }

  /** A node that has not been heard yet has the usual time, from the first question. */
  public boolean alive(String nodeId) {
    return !nodeId.equals(Fence.NO_OWNER) && entry(nodeId).silentMs < TIMEOUT_MS;
  }

  /** The ids of the living, sorted. */
  public List<String> all() {
    return nodes.keySet().stream().filter(id -> entry(id).heard && alive(id)).toList();
  }

  private Entry entry(String nodeId) {
    return nodes.computeIfAbsent(nodeId, id -> new Entry());
  }
}
