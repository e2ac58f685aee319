package org.telepresence.media.node;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/**
 * Keeps a node that was frozen, or is cut off from signaling, from talking over its successor. Its
 * callers may have been moved, and nobody can tell it so yet. A caller who was moved stops sending
 * here, so a doubtful leg stays silent until its caller sends again, or until signaling has been
 * back long enough to have fenced it off.
 */
final class SelfFence {
  /** What the fence needs of a leg. */
  interface Guarded {
    long packetsReceived();

    void setSuspended(boolean suspended);
  }

  private static final long SECOND_NS = 1_000_000_000L;

  /** A gap this long between ticks is a freeze; between heartbeats, a cut. */
  private static final long GAP_NS = 3 * SECOND_NS;

  /** Callers are moved within this time of a cut, and a fence comes within it of the healing. */
  private static final long DOUBT_NS = 20 * SECOND_NS;

  /** What had piled up in the sockets has been read after this long, and proves nothing. */
  private static final long SETTLE_NS = SECOND_NS;

  private static final class Watch {
    long packets;
    long lastPacketNs;
    boolean suspended;
  }

  private Map<Guarded, Watch> watches = new HashMap<>();
  private long lastTickNs;
  private long heartbeatNs;
  private long wokeNs;
  private long doubtedNs;

  SelfFence(long nowNs) {
    lastTickNs = nowNs;
    heartbeatNs = nowNs;
    wokeNs = nowNs - SETTLE_NS;
    doubtedNs = nowNs;
  }

  void onSignalingHeartbeat(long nowNs) {
    heartbeatNs = nowNs;
  }

  /** To be called every half second. */
  void tick(long nowNs, Collection<? extends Guarded> legs) {
    boolean woke = nowNs - lastTickNs > GAP_NS;
    boolean cutOff = nowNs - heartbeatNs > GAP_NS;
    lastTickNs = nowNs;
    wokeNs = woke ? nowNs : wokeNs;
    doubtedNs = woke || cutOff ? nowNs : doubtedNs;

    Map<Guarded, Watch> current = new HashMap<>();
    for (Guarded leg : legs) {
      Watch watch = watches.containsKey(leg) ? watches.get(leg) : new Watch();
      current.put(leg, watch);
      long packets = leg.packetsReceived();
      boolean sending = packets > watch.packets && nowNs - wokeNs >= SETTLE_NS;
      watch.packets = packets;
      watch.lastPacketNs = sending ? nowNs : watch.lastPacketNs;

      boolean stillDoubted = watch.suspended && !sending && nowNs - doubtedNs < DOUBT_NS;
      boolean suspend = woke || stillDoubted || (cutOff && fellSilentAfterTheCut(watch, nowNs));
      if (suspend != watch.suspended) {
        watch.suspended = suspend;
        leg.setSuspended(suspend);
      }
    }
    watches = current;
  }

  /** One who was silent before is a listener, whose call must outlive a dead signaling node. */
  private boolean fellSilentAfterTheCut(Watch watch, long nowNs) {
    long afterCutNs = watch.lastPacketNs - heartbeatNs;
    return watch.packets > 0
        && afterCutNs > SECOND_NS
        && afterCutNs < DOUBT_NS
        && nowNs - watch.lastPacketNs >= SECOND_NS;
  }
}
