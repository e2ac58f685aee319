package org.telepresence.signaling.placement;

import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.media.NodeReport;
import org.telepresence.common.text.Text;
import org.telepresence.signaling.placement.MediaNodes.State;
import org.telepresence.signaling.state.BridgeRecord;
import org.telepresence.signaling.state.BridgeStore;
import org.telepresence.signaling.state.Site;

/**
 * Gives a new site to each bridge whose node is lost or draining. Every signaling node tries; the
 * record lets one of them win, and each then moves its own callers.
 */
public final class Failover {
  private static final Logger LOG = LoggerFactory.getLogger(Failover.class);

  /** How long callers wait in silence for a media node before they are hung up. */
  private static final int GIVE_UP_AFTER_MS = 30_000;

  /** This many reports in a row without a bridge mean that its node no longer has it. */
  private static final int MISSING_REPORTS = 10;

  /** Why a bridge moves. */
  public enum Reason {
    FAILURE,
    DRAIN;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Is told on the one node that moved a bridge. */
  public interface Listener {
    void onMoved(BridgeRecord bridge, Site from, Reason reason);
  }

  private final BridgeStore store;
  private final MediaNodes nodes;
  private final MeterRegistry metrics;
  private final List<Listener> listeners = new ArrayList<>();
  private final Set<String> moving = new HashSet<>();
  private final Map<String, Integer> strandedMs = new HashMap<>();
  private final Map<String, Integer> missingReports = new HashMap<>();

  Failover(BridgeStore store, MediaNodes nodes, MeterRegistry metrics) {
    this.store = store;
    this.nodes = nodes;
    this.metrics = metrics;
    for (Reason reason : Reason.values()) {
      metrics.counter("telepresence.failovers", "reason", reason.label());
    }
    store.listen(
        (before, after, ownWrite) -> {
          Site site = before.site();
          if (site != null && !site.equals(after.site())) {
            strandedMs.remove(after.id());
            missingReports.remove(after.id());
          }
        });
  }

  public void listen(Listener listener) {
    listeners.add(listener);
  }

  /** Moves what has to move. {@code elapsedMs} is the time since the last regular check. */
  void check(int elapsedMs) {
    if (nodes.regrouping()) {
      return;
    }
    Set<State> available = EnumSet.noneOf(State.class);
    nodes.all().forEach(status -> available.add(status.state()));
    for (BridgeRecord bridge : store.all()) {
      Site site = bridge.site();
      if (site == null) {
        continue;
      }
      State state = nodes.state(site.nodeId());
      if (state != State.LOST) {
        strandedMs.remove(bridge.id());
        if (state == State.DRAINING && available.contains(State.READY)) {
          move(bridge.id(), site, Reason.DRAIN);
        }
      } else if (available.contains(State.READY) || available.contains(State.FULL)) {
        move(bridge.id(), site, Reason.FAILURE);
      } else if (strandedMs.merge(bridge.id(), elapsedMs, Integer::sum) >= GIVE_UP_AFTER_MS) {
        strandedMs.remove(bridge.id());
        store.edit(
            bridge.id(),
            draft -> draft.members.replaceAll((id, member) -> member.dismissed("no media node")));
      }
    }
  }

  /** Rebuilds the bridges that a living node should have and has not. */
  void onReport(NodeReport report) {
    Set<String> listed =
        report.bridges().stream().map(NodeReport.Bridge::id).collect(Collectors.toSet());
    for (BridgeRecord bridge : store.all()) {
      Site site = bridge.site();
      if (site == null || !site.nodeId().equals(report.nodeId())) {
        continue;
      }
      if (listed.contains(bridge.id())
          || bridge.members().values().stream().noneMatch(member -> member.linkedAt(site))) {
        missingReports.remove(bridge.id());
      } else if (missingReports.merge(bridge.id(), 1, Integer::sum) >= MISSING_REPORTS) {
        move(bridge.id(), site, Reason.FAILURE);
      }
    }
  }

  private void move(String bridgeId, Site from, Reason reason) {
    if (!moving.add(bridgeId)) {
      return;
    }
    // A crowded node is better than none, but a draining node can wait for a good one.
    Set<State> acceptable =
        reason == Reason.DRAIN ? Set.of(State.READY) : Set.of(State.READY, State.FULL);
    AtomicReference<Site> chosen = new AtomicReference<>();
    store
        .edit(
            bridgeId,
            draft -> {
              chosen.set(null);
              if (from.equals(draft.site)) {
                nodes.place(bridgeId, null, acceptable, store.all()).ifPresent(chosen::set);
              }
              if (chosen.get() != null) {
                draft.site = chosen.get();
                draft.previous = reason == Reason.DRAIN ? from : draft.previous;
                draft.playing = null;
              }
            })
        .onComplete(done -> moving.remove(bridgeId))
        .onSuccess(
            bridge -> {
              Site to = chosen.get();
              if (to != null && to.equals(bridge.site())) {
                announce(bridge, from, reason);
              }
            });
  }

  private void announce(BridgeRecord bridge, Site from, Reason reason) {
    LOG.info(
        "Bridge {} moves from node {} to node {} ({})",
        Text.printable(bridge.id()),
        from.nodeId(),
        bridge.liveSite().nodeId(),
        reason.label());
    if (!bridge.lobby()) {
      metrics.counter("telepresence.failovers", "reason", reason.label()).increment();
      listeners.forEach(listener -> listener.onMoved(bridge, from, reason));
    }
  }
}
