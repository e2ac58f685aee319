package org.telepresence.media.node;

import io.vertx.core.Future;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.bus.Refusal.Reason;
import org.telepresence.common.media.BridgePlan;
import org.telepresence.common.media.LegEvent;
import org.telepresence.common.media.LegMedia;
import org.telepresence.common.media.LegStats;
import org.telepresence.common.media.LocalTransport;
import org.telepresence.common.media.MediaBus;
import org.telepresence.common.media.MediaBus.BridgeRef;
import org.telepresence.common.media.NodeReport;
import org.telepresence.common.text.Text;

/** The bridges and legs on this node, with the epoch rules for reaching them. */
final class Inventory {
  private static final Logger LOG = LoggerFactory.getLogger(Inventory.class);

  /** Longer than a dialled phone rings. */
  private static final long UNUSED_LEG_NS = 120_000_000_000L;

  private static final int MAX_ENDED = 1000;

  private final Engines engines;
  private final Events events;
  private final LoadMeter load;
  private final LegBudget budget;
  private final Map<String, Bridge> bridges = new HashMap<>();
  private final Map<String, Leg> legs = new HashMap<>();
  private final Set<Future<Void>> closing = new HashSet<>();

  /** The last figures of legs that ended by themselves, until signaling asks for them. */
  private final Map<String, LegStats> ended = new LinkedHashMap<>();

  Inventory(Engines engines, Events events, LoadMeter load, LegBudget budget) {
    this.engines = engines;
    this.events = events;
    this.load = load;
    this.budget = budget;
  }

  void putBridge(BridgePlan plan) {
    Bridge existing = bridges.get(plan.id());
    if (existing != null && existing.epoch() >= plan.epoch()) {
      bridge(new BridgeRef(plan.id(), plan.epoch())).apply(plan);
      return;
    }
    closeBridge(new BridgeRef(plan.id(), plan.epoch()));
    bridges.put(plan.id(), new Bridge(plan, engines, events));
  }

  void closeBridge(BridgeRef ref) {
    Bridge bridge = bridges.get(ref.id());
    if (bridge == null || bridge.epoch() > ref.epoch()) {
      return;
    }
    bridges.remove(ref.id());
    for (Leg leg : bridge.legs()) {
      forget(leg);
      leg.close(false);
    }
    Future<Void> closed = bridge.close();
    closing.add(closed);
    closed.onComplete(done -> closing.remove(closed));
  }

  Bridge bridge(BridgeRef ref) {
    Bridge bridge = bridges.get(ref.id());
    if (bridge == null || bridge.epoch() < ref.epoch()) {
      throw new Refusal(Reason.NOT_FOUND, "no such bridge on this node");
    }
    if (bridge.epoch() > ref.epoch()) {
      throw new Refusal(Reason.STALE, "the bridge is in epoch " + bridge.epoch());
    }
    return bridge;
  }

  Future<List<LocalTransport>> reserve(MediaBus.Reserve request) {
    Leg leg = legs.get(request.legId());
    if (leg == null) {
      if (!load.admits(legs.size())) {
        throw new Refusal(Reason.FULL, "the node has its media-max-calls");
      }
      budget.weigh(request.legId(), LegMedia.LEG_BYTES);
      leg = new Leg(request.legId(), request.callId(), engines.network(), events, this::end);
      legs.put(leg.id(), leg);
    }
    return leg.reserve(request.transports());
  }

  void putLeg(MediaBus.PutLeg request) {
    Leg leg = leg(request.legId());
    Bridge bridge = bridge(request.bridge());
    budget.weigh(leg.id(), request.media().heapBytes());
    leg.put(bridge, request);
  }

  Leg leg(String legId) {
    Leg leg = legs.get(legId);
    if (leg == null) {
      throw new Refusal(Reason.NOT_FOUND, "no such leg on this node");
    }
    return leg;
  }

  LegStats closeLeg(String legId) {
    Leg leg = legs.get(legId);
    if (leg == null) {
      return Objects.requireNonNullElseGet(ended.remove(legId), () -> LegStats.none(legId));
    }
    forget(leg);
    LegStats stats = leg.stats();
    leg.close(true);
    return stats;
  }

  void closeUnusedLegs(long nowNs) {
    legs.values().stream()
        .filter(leg -> !leg.seated() && nowNs - leg.createdNs() > UNUSED_LEG_NS)
        .toList()
        .forEach(leg -> end(leg, "media was never set up"));
  }

  /** Completes when every recording is whole on disk. */
  Future<?> closeAll() {
    report().forEach(bridge -> closeBridge(new BridgeRef(bridge.id(), bridge.epoch())));
    List.copyOf(legs.keySet()).forEach(this::closeLeg);
    return Future.join(List.copyOf(closing));
  }

  List<NodeReport.Bridge> report() {
    return bridges.values().stream().map(Bridge::report).toList();
  }

  Collection<Leg> legs() {
    return legs.values();
  }

  /** Any thread may read a count for a gauge. */
  int legCount() {
    return legs.size();
  }

  boolean full() {
    return load.full(legs.size()) || budget.full();
  }

  int bridgeCount() {
    return bridges.size();
  }

  long seatedLegCount() {
    return legs.values().stream().filter(Leg::seated).count();
  }

  /** False if it was gone already. */
  private boolean forget(Leg leg) {
    boolean known = legs.remove(leg.id(), leg);
    if (known) {
      budget.release(leg.id());
    }
    return known;
  }

  /** The node's own decision; it frees the leg at once, as its signaling node may be dead. */
  private void end(Leg leg, String cause) {
    if (forget(leg)) {
      LOG.debug("Call {}: media ended: {}", Text.printable(leg.callId()), cause);
      ended.put(leg.id(), leg.stats());
      if (ended.size() > MAX_ENDED) {
        ended.remove(ended.keySet().iterator().next());
      }
      leg.publish(LegEvent.Type.ENDED, cause);
      leg.close(true);
    }
  }
}
