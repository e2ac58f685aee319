package org.telepresence.signaling.placement;

import io.micrometer.core.instrument.Gauge;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.telepresence.common.bus.Done;
import org.telepresence.common.config.BridgeKeys;
import org.telepresence.common.media.MediaBus;
import org.telepresence.common.media.NodeReport;
import org.telepresence.common.node.Node;
import org.telepresence.signaling.state.BridgeRecord;
import org.telepresence.signaling.state.BridgeStore;
import org.telepresence.signaling.state.Site;

/** Feeds reports, heartbeats, departures and time to the classes of this package. */
public final class Cluster {

  private static final Duration PROBE_TIMEOUT = Duration.ofSeconds(3);
  private static final int TICKS_PER_SWEEP = 4;
  private static final int TICKS_PER_RESYNC = 20;

  private final Node node;
  private final BridgeStore store;
  private final Mixers mixers;
  private final MediaNodes mediaNodes;
  private final SignalingNodes signalingNodes;
  private final Failover failover;
  private final Fence fence;
  private final Orphans orphans;
  private volatile int livingMediaNodes;
  private final AtomicInteger runningBridges = new AtomicInteger();
  private final Set<String> probing = new HashSet<>();
  private boolean running;
  private long timer = -1;
  private long ticks;

  public Cluster(Node node, BridgeStore store, Mixers mixers) {
    this.node = node;
    this.store = store;
    this.mixers = mixers;
    long timeoutMs = 1000L * node.settings().get(BridgeKeys.MEDIA_NODE_TIMEOUT);
    mediaNodes = new MediaNodes(node.id(), timeoutMs, System::currentTimeMillis);
    signalingNodes = new SignalingNodes(node.id());
    failover = new Failover(store, mediaNodes, node.metrics());
    fence = new Fence(node, store, mixers);
    orphans = new Orphans(node, store, signalingNodes);
    mixers.onUnreachable(mediaNodes::onDeparture);
    store.listen((before, after, ownWrite) -> onChange(before, after));
    Gauge.builder("telepresence.media.nodes", () -> livingMediaNodes).register(node.metrics());
    Gauge.builder("telepresence.bridges", runningBridges::get).register(node.metrics());
  }

  /** Call once the store has started. */
  public Future<Void> start() {
    running = true;
    Context context = node.vertx().getOrCreateContext();
    node.departures().listen(id -> context.runOnContext(later -> onDeparture(id)));
    scheduleTick();
    return Future.all(
            node.bus().subscribe(MediaBus.REPORTS, this::onReport).completion(),
            node.bus().subscribe(MediaBus.LEG_EVENTS, orphans::onLegEvent).completion(),
            node.bus()
                .subscribe(MediaBus.HEARTBEATS, beat -> signalingNodes.onHeartbeat(beat.nodeId()))
                .completion())
        .onSuccess(subscribed -> node.bus().publish(MediaBus.ROLL_CALL, Done.DONE))
        .mapEmpty();
  }

  public void stop() {
    running = false;
    livingMediaNodes = 0;
    node.vertx().cancelTimer(timer);
  }

  /** Whether some media node is alive. Called from any thread. */
  public boolean hasMediaNode() {
    return livingMediaNodes > 0;
  }

  public MediaNodes mediaNodes() {
    return mediaNodes;
  }

  public SignalingNodes signalingNodes() {
    return signalingNodes;
  }

  public Failover failover() {
    return failover;
  }

  private void onChange(BridgeRecord before, BridgeRecord after) {
    Site site = after.site();
    if (site != null && !site.equals(before.site())) {
      mediaNodes.sawEpoch(site.epoch());
      mediaNodes.settled(after.id());
    }
    if (!after.lobby()) {
      int delta = (site != null ? 1 : 0) - (before.site() != null ? 1 : 0);
      runningBridges.addAndGet(delta);
    }
  }

  private void onReport(NodeReport report) {
    if (running && mediaNodes.inTouch(report.nodeId())) {
      accept(report);
    } else if (running && probing.add(report.nodeId())) {
      probe(report);
    }
  }

  /**
   * A node that wakes from a freeze can publish seconds before it is a member again and can be
   * commanded, so it counts only once it has answered. Closing an absent leg does nothing else.
   */
  private void probe(NodeReport report) {
    node.bus()
        .request(
            report.nodeId(),
            MediaBus.CLOSE_LEG,
            new MediaBus.LegRef(""),
            Buffer.buffer(),
            PROBE_TIMEOUT)
        .onComplete(done -> probing.remove(report.nodeId()))
        .onSuccess(answered -> accept(report));
  }

  private void accept(NodeReport report) {
    if (!running) {
      return;
    }
    fence.onReport(report, mediaNodes.onReport(report));
    failover.onReport(report);
    if (report.draining()) {
      failover.check(0);
    }
    countMediaNodes();
  }

  private void onDeparture(String nodeId) {
    if (running && !nodeId.equals(node.id())) {
      mediaNodes.onDeparture(nodeId);
      signalingNodes.onDeparture(nodeId);
      failover.check(0);
    }
  }

  /** A periodic timer would make up for a pause with a burst, ahead of the reports that waited. */
  private void scheduleTick() {
    timer = node.vertx().setTimer(MediaNodes.TICK_MS, id -> tick());
  }

  private void tick() {
    scheduleTick();
    ticks++;
    mediaNodes.tick();
    signalingNodes.tick();
    failover.check(MediaNodes.TICK_MS);
    countMediaNodes();
    if (ticks % TICKS_PER_SWEEP == 0) {
      node.bus().publish(MediaBus.HEARTBEATS, new MediaBus.Heartbeat(node.id()));
      orphans.sweep(TICKS_PER_SWEEP * MediaNodes.TICK_MS);
    }
    if (ticks % TICKS_PER_RESYNC == 0) {
      store.resync();
      store.all().forEach(mixers::refresh);
    }
  }

  private void countMediaNodes() {
    List<MediaNodes.Status> all = mediaNodes.all();
    livingMediaNodes = (int) all.stream().filter(it -> it.state() != MediaNodes.State.LOST).count();
  }
}
