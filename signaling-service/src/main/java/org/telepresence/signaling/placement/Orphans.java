package org.telepresence.signaling.placement;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.config.NetworkKeys;
import org.telepresence.common.media.LegEvent;
import org.telepresence.common.media.LegStats;
import org.telepresence.common.media.MediaBus;
import org.telepresence.common.media.MediaBus.LegRef;
import org.telepresence.common.node.Node;
import org.telepresence.common.text.Text;
import org.telepresence.signaling.state.BridgeRecord;
import org.telepresence.signaling.state.BridgeStore;
import org.telepresence.signaling.state.Member;
import org.telepresence.signaling.state.Site;

/**
 * Looks after callers whose signaling node has died. Their media goes on, but no BYE can reach us,
 * so each is removed once it stops sending. That includes the muted and the held, whom the media
 * node's own timeout spares.
 */
final class Orphans {
  private static final Logger LOG = LoggerFactory.getLogger(Orphans.class);
  private static final int DEFAULT_TIMEOUT_SECONDS = 60;

  private record Progress(long packets, long idleMs) {}

  private final Node node;
  private final BridgeStore store;
  private final SignalingNodes owners;
  private final long timeoutMs;
  private final Map<String, Progress> progress = new HashMap<>();

  Orphans(Node node, BridgeStore store, SignalingNodes owners) {
    this.node = node;
    this.store = store;
    this.owners = owners;
    int seconds = node.settings().get(NetworkKeys.RTP_TIMEOUT);
    timeoutMs = 1000L * (seconds > 0 ? seconds : DEFAULT_TIMEOUT_SECONDS);
  }

  void onLegEvent(LegEvent event) {
    if (event.type() != LegEvent.Type.ENDED) {
      return;
    }
    BridgeRecord bridge = store.get(event.bridgeId());
    Member member = bridge.members().get(event.legId());
    if (member != null && !owners.alive(member.owner())) {
      remove(bridge, member, event.detail());
    }
  }

  void sweep(int elapsedMs) {
    Set<String> watched = new HashSet<>();
    for (BridgeRecord bridge : store.all()) {
      Site site = bridge.site();
      if (site == null) {
        continue;
      }
      Map<String, Member> sending = new HashMap<>();
      for (Member member : bridge.members().values()) {
        if (owners.alive(member.owner())) {
          continue;
        }
        String dismissal = member.dismissal();
        if (dismissal != null) {
          remove(bridge, member, dismissal);
        } else if (bridge.lobby() || !member.linkedAt(site)) {
          remove(bridge, member, "signaling node lost");
        } else {
          sending.put(member.id(), member);
        }
      }
      if (!sending.isEmpty()) {
        watched.addAll(sending.keySet());
        node.bus()
            .request(site.nodeId(), MediaBus.STATS, bridge.ref())
            .onSuccess(stats -> judge(bridge, sending, stats.legs(), elapsedMs));
      }
    }
    progress.keySet().retainAll(watched);
  }

  private void judge(
      BridgeRecord bridge, Map<String, Member> orphans, List<LegStats> legs, int elapsedMs) {
    for (LegStats leg : legs) {
      Member member = orphans.remove(leg.legId());
      if (member == null) {
        continue;
      }
      long packets = received(leg.audio()) + received(leg.video());
      Progress last = progress.get(member.id());
      long idleMs = last != null && last.packets() == packets ? last.idleMs() + elapsedMs : 0;
      progress.put(member.id(), new Progress(packets, idleMs));
      if (idleMs >= timeoutMs) {
        remove(bridge, member, "RTP timeout");
      }
    }
    orphans.values().forEach(gone -> remove(bridge, gone, "media ended"));
  }

  private static long received(LegStats.@Nullable Stream stream) {
    return stream == null ? 0 : stream.packetsReceived();
  }

  private void remove(BridgeRecord bridge, Member member, String cause) {
    node.bus().request(bridge.liveSite().nodeId(), MediaBus.CLOSE_LEG, new LegRef(member.id()));
    boolean[] removed = {false};
    store
        .edit(bridge.id(), draft -> removed[0] = draft.members.remove(member.id()) != null)
        .onSuccess(
            after -> {
              if (removed[0]) {
                LOG.info(
                    "Call {} ended: bridge={} participant={} cause=\"{}\" (its signaling node is gone)",
                    Text.printable(member.callId()),
                    Text.printable(bridge.id()),
                    member.id(),
                    cause);
              }
            });
  }
}
