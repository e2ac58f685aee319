package org.telepresence.media.node;

import java.util.HashMap;
import java.util.Map;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.media.LegMedia;
import org.telepresence.common.node.Heap;

/** Keeps a node's legs within their share of the Java heap. */
final class LegBudget {
  private final long maxBytes;
  private final Map<String, Integer> weights = new HashMap<>();
  private long bytes;

  /** Without a share of their own, signaling has counted the legs already. */
  LegBudget(Heap heap) {
    maxBytes = heap.has(Heap.Use.LEGS) ? heap.bytesFor(Heap.Use.LEGS) : Long.MAX_VALUE;
  }

  /** Throws {@link Refusal}, and changes nothing, if there is no room. */
  void weigh(String legId, int weight) {
    long after = bytes - weights.getOrDefault(legId, 0) + weight;
    if (after > maxBytes) {
      throw new Refusal(Refusal.Reason.FULL, "the Java heap has no room for it");
    }
    weights.put(legId, weight);
    bytes = after;
  }

  void release(String legId) {
    Integer weight = weights.remove(legId);
    bytes -= weight == null ? 0 : weight;
  }

  /** Whether a caller with a camera would be refused. */
  boolean full() {
    return maxBytes - bytes < LegMedia.BROWSER_BYTES;
  }
}
