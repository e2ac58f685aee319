package org.telepresence.signaling.placement;

import io.micrometer.core.instrument.Counter;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.media.LegStats;
import org.telepresence.common.media.MediaBus;
import org.telepresence.common.media.MediaBus.BridgeRef;
import org.telepresence.common.media.NodeReport;
import org.telepresence.common.media.Participant;
import org.telepresence.common.node.Node;
import org.telepresence.common.text.Text;
import org.telepresence.signaling.state.BridgeStore;
import org.telepresence.signaling.state.Draft;
import org.telepresence.signaling.state.Member;
import org.telepresence.signaling.state.Site;

/**
 * Sees to it that a bridge has one mixer: closes what a node reports and the records do not list.
 *
 * <p>The exception is a bridge that was running before this node first heard of its media node, and
 * has no site at all. Its record died with the last signaling node while its callers talk on, so it
 * is adopted, and new callers meet the old ones.
 */
final class Fence {
  /** The owner of an adopted member. */
  static final String NO_OWNER = "";

  private static final Logger LOG = LoggerFactory.getLogger(Fence.class);
  private static final Participant UNKNOWN = new Participant("", "", false, false, 1, null, null);

  private record Mixer(String bridgeId, Site site) {}

  private final Node node;
  private final BridgeStore store;
  private final Mixers mixers;
  private final Counter fenced;
  private final Set<Mixer> examining = new HashSet<>();
  private final Map<String, Set<Mixer>> straysByNode = new HashMap<>();

  Fence(Node node, BridgeStore store, Mixers mixers) {
    this.node = node;
    this.store = store;
    this.mixers = mixers;
    fenced = node.metrics().counter("telepresence.bridges.fenced");
  }

  void onReport(NodeReport report, boolean first) {
    Set<Mixer> earlier = straysByNode.getOrDefault(report.nodeId(), Set.of());
    Set<Mixer> strays = new HashSet<>();
    for (NodeReport.Bridge bridge : report.bridges()) {
      Mixer mixer = new Mixer(bridge.id(), new Site(report.nodeId(), bridge.epoch()));
      if (store.get(bridge.id()).mixedAt(mixer.site())) {
        continue;
      }
      strays.add(mixer);
      // One report alone may have crossed the command that closes a bridge in the usual way.
      if (first && examining.add(mixer)) {
        adopt(mixer);
      } else if (earlier.contains(mixer) && examining.add(mixer)) {
        close(mixer);
      }
    }
    straysByNode.compute(report.nodeId(), (id, old) -> strays.isEmpty() ? null : strays);
  }

  private void close(Mixer mixer) {
    store
        .read(mixer.bridgeId())
        .onSuccess(
            bridge -> {
              if (!bridge.mixedAt(mixer.site())) {
                LOG.info(
                    "Closing the stale mixer of bridge {} on node {}",
                    Text.printable(bridge.id()),
                    mixer.site().nodeId());
                fenced.increment();
                mixers.close(bridge.id(), mixer.site());
              }
            })
        .onComplete(done -> examining.remove(mixer));
  }

  private void adopt(Mixer mixer) {
    Site site = mixer.site();
    node.bus()
        .request(site.nodeId(), MediaBus.STATS, new BridgeRef(mixer.bridgeId(), site.epoch()))
        .compose(stats -> store.edit(mixer.bridgeId(), draft -> adopt(draft, site, stats.legs())))
        .onComplete(done -> examining.remove(mixer));
  }

  private static void adopt(Draft draft, Site site, List<LegStats> legs) {
    if (draft.site != null || draft.base.lobby() || legs.isEmpty()) {
      return;
    }
    draft.site = site;
    long nowMs = System.currentTimeMillis();
    for (LegStats leg : legs) {
      boolean video = leg.video() != null;
      Member.Link link = new Member.Link(site.epoch(), video, video);
      draft.members.put(
          leg.legId(),
          new Member(
              leg.legId(), NO_OWNER, "", "", "", false, false, nowMs, UNKNOWN, link, false, null));
    }
  }
}
