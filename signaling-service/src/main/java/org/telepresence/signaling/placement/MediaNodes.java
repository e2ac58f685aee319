package org.telepresence.signaling.placement;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.NodeReport;
import org.telepresence.signaling.state.BridgeRecord;
import org.telepresence.signaling.state.Site;

/**
 * What this node knows of the media nodes, and the choice among them. Does no I/O.
 *
 * <p>Silence is counted in this node's own ticks rather than by the clock, so that a pause of this
 * process is not taken for the death of all the others.
 */
public final class MediaNodes {
  public static final int TICK_MS = 250;

  private static final int FORGET_AFTER_MS = 600_000;
  private static final int PLACEMENT_SETTLES_MS = 2_000;
  private static final int RETURN_GRACE_MS = 1_000;
  private static final double[] LOAD_BANDS = {0.5, 0.65, 0.8};
  private static final double CALLERS_PER_BRIDGE = 4;

  /** A node's fitness for work. */
  public enum State {
    READY,
    FULL,
    DRAINING,
    LOST
  }

  /** A node with its last report. */
  public record Status(NodeReport report, State state) {}

  private static final class Entry {
    @Nullable NodeReport report;
    double smoothedLoad;
    long silentMs;
    boolean departed;
  }

  private record Placed(String nodeId, long atMs) {}

  private final String ownId;
  private final long timeoutMs;
  private final LongSupplier wallClockMs;
  private final Map<String, Entry> nodes = new TreeMap<>();
  private final Map<String, Placed> justPlaced = new LinkedHashMap<>();
  private long tickedMs;
  private long othersDueMs;
  private long highestEpoch;

  public MediaNodes(String ownId, long timeoutMs, LongSupplier wallClockMs) {
    this.ownId = ownId;
    this.timeoutMs = timeoutMs;
    this.wallClockMs = wallClockMs;
  }

  /** Whether the node has reported, and has not been lost since. */
  boolean inTouch(String nodeId) {
    return entry(nodeId).report != null && state(nodeId) != State.LOST;
  }

  /** Takes the report of a node that is known to answer. Returns whether it is its first. */
  boolean onReport(NodeReport report) {
    Entry entry = entry(report.nodeId());
    boolean first = entry.report == null;
    boolean wasLost = state(report.nodeId()) == State.LOST;
    entry.report = report;
    entry.smoothedLoad += (report.load() - entry.smoothedLoad) / 4;
    entry.departed = false;
    entry.silentMs = 0;
    if (wasLost) {
      othersDueMs = tickedMs + RETURN_GRACE_MS;
    }
    report.bridges().forEach(bridge -> sawEpoch(bridge.epoch()));
    return first;
  }

  void onDeparture(String nodeId) {
    entry(nodeId).departed = !nodeId.equals(ownId);
  }

  void tick() {
    tickedMs += TICK_MS;
    nodes.forEach((id, entry) -> entry.silentMs += id.equals(ownId) ? 0 : TICK_MS);
    nodes.values().removeIf(entry -> entry.silentMs > FORGET_AFTER_MS);
    justPlaced.values().removeIf(placed -> tickedMs - placed.atMs() > PLACEMENT_SETTLES_MS);
  }

  /**
   * Whether a lost node has only just come back. Then it may be this node that was cut off, and the
   * other lost ones are about to report too.
   */
  boolean regrouping() {
    return tickedMs < othersDueMs;
  }

  /** Keeps new epochs above the known ones even where the nodes' clocks disagree. */
  void sawEpoch(long epoch) {
    highestEpoch = Math.max(highestEpoch, epoch);
  }

  /** A node that has not reported yet has the usual time to do so, from the first question. */
  public State state(String nodeId) {
    Entry entry = entry(nodeId);
    NodeReport report = entry.report;
    if (entry.departed || entry.silentMs >= timeoutMs) {
      return State.LOST;
    }
    if (report != null && report.draining()) {
      return State.DRAINING;
    }
    return report != null && report.full() ? State.FULL : State.READY;
  }

  /** The nodes that have reported, by id, but for those that drained and left. */
  public List<Status> all() {
    return nodes.values().stream()
        .flatMap(entry -> Optional.ofNullable(entry.report).stream())
        .map(report -> new Status(report, state(report.nodeId())))
        .filter(status -> status.state() != State.LOST || !status.report().draining())
        .toList();
  }

  /** Whether the node has the codec; one that has not reported yet is taken to. */
  public boolean offers(String nodeId, Codec codec) {
    NodeReport report = entry(nodeId).report;
    return report == null || report.codecs().contains(codec);
  }

  /**
   * Picks a node for a bridge: the lowest band of reported load, and within it the least work for
   * each core. Work is counted from the records, because a report shows a new bridge's load only
   * seconds later.
   *
   * @param preferred taken if it is ready
   * @param acceptable the states that a node may be in
   */
  public Optional<Site> place(
      String bridgeId,
      @Nullable String preferred,
      Set<State> acceptable,
      Collection<BridgeRecord> bridges) {
    Map<String, Double> work = work(bridgeId, bridges);
    return all().stream()
        .filter(status -> acceptable.contains(status.state()))
        .min(
            Comparator.comparing(Status::state)
                .thenComparing(status -> !status.report().nodeId().equals(preferred))
                .thenComparingInt(status -> band(status.report()))
                .thenComparingDouble(
                    status ->
                        work.getOrDefault(status.report().nodeId(), 0.0)
                            / Math.max(1, status.report().cores()))
                .thenComparingDouble(status -> status.report().load()))
        .map(status -> claim(bridgeId, status.report().nodeId()));
  }

  private Site claim(String bridgeId, String nodeId) {
    justPlaced.put(bridgeId, new Placed(nodeId, tickedMs));
    highestEpoch = Math.max(highestEpoch + 1, wallClockMs.getAsLong());
    return new Site(nodeId, highestEpoch);
  }

  /** From here on the record counts for the bridge. */
  void settled(String bridgeId) {
    justPlaced.remove(bridgeId);
  }

  private Map<String, Double> work(String except, Collection<BridgeRecord> bridges) {
    Map<String, Double> work = new HashMap<>();
    for (BridgeRecord bridge : bridges) {
      Site site = bridge.site();
      if (site != null && !bridge.id().equals(except) && !justPlaced.containsKey(bridge.id())) {
        work.merge(site.nodeId(), weight(bridge.members().size()), Double::sum);
      }
    }
    justPlaced.forEach(
        (id, placed) ->
            work.merge(placed.nodeId(), id.equals(except) ? 0 : weight(1), Double::sum));
    return work;
  }

  private static double weight(int callers) {
    return 1 + callers / CALLERS_PER_BRIDGE;
  }

  private int band(NodeReport report) {
    double load = entry(report.nodeId()).smoothedLoad;
    int band = 0;
    while (band < LOAD_BANDS.length && load >= LOAD_BANDS[band]) {
      band++;
    }
    return band;
  }

  private Entry entry(String nodeId) {
    return nodes.computeIfAbsent(nodeId, id -> new Entry());
  }
}
