package org.telepresence.media.node;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/**
 * Keeps a node that wakes from a freeze from talking over its successor. Its callers may have been
 * moved meanwhile, and the cluster takes seconds to say so. So each leg stays silent until its
 * caller is seen still sending here, or until the cluster has had time to fence it off.
 */
final class FreezeGuard {
  /** What the guard needs of a leg. */
  interface Guarded {
    long packetsReceived();

    void setSuspended(boolean suspended);
  }

  private static final long FREEZE_NS = 3_000_000_000L;
  private static final long DOUBT_NS = 20_000_000_000L;

  /** What had piled up in the sockets has been read after this long, and proves nothing. */
  private static final long SETTLE_NS = 200_000_000L;

  private static final long NOT_COUNTED = -1;

  private final Map<Guarded, Long> doubted = new HashMap<>();
  private boolean ticked;
  private long lastNs;
  private long wokeNs;

  /** To be called every half second. */
  void tick(long nowNs, Collection<? extends Guarded> legs) {
    if (ticked && nowNs - lastNs > FREEZE_NS) {
      wokeNs = nowNs;
      for (Guarded leg : legs) {
        leg.setSuspended(true);
        doubted.put(leg, NOT_COUNTED);
      }
    } else if (nowNs - wokeNs >= SETTLE_NS) {
      doubted.entrySet().removeIf(entry -> resolve(entry, nowNs - wokeNs > DOUBT_NS));
    }
    ticked = true;
    lastNs = nowNs;
  }

  private static boolean resolve(Map.Entry<Guarded, Long> entry, boolean waitedEnough) {
    long received = entry.getKey().packetsReceived();
    long before = entry.setValue(received);
    boolean resume = waitedEnough || (before != NOT_COUNTED && received > before);
    if (resume) {
      entry.getKey().setSuspended(false);
    }
    return resume;
  }
}
