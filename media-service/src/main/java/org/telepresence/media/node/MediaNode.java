package org.telepresence.media.node;

import static org.telepresence.common.bus.Done.DONE;

import io.micrometer.core.instrument.Gauge;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.eventbus.MessageConsumer;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.bus.Bus;
import org.telepresence.common.bus.Command;
import org.telepresence.common.bus.Done;
import org.telepresence.common.media.LocalTransport;
import org.telepresence.common.media.MediaBus;
import org.telepresence.common.media.NodeReport;
import org.telepresence.common.node.Node;
import org.telepresence.media.natives.NativeObjects;

/** Serves the media commands, and reports this node's state twice a second. */
public final class MediaNode {
  private static final Logger LOG = LoggerFactory.getLogger(MediaNode.class);
  private static final long REPORT_INTERVAL_MS = 500;

  private final Node node;
  private final Events events;
  private final Engines engines;
  private final Inventory inventory;
  private final LoadMeter load;
  private final SelfFence selfFence = new SelfFence(System.nanoTime());
  private final Promise<Void> drained = Promise.promise();
  private volatile boolean draining;
  private long timer;

  public MediaNode(Node node, Context context, Engines engines) {
    this.node = node;
    this.events = new Events(node, context);
    this.engines = engines;
    this.load = new LoadMeter(node.settings(), Runtime.getRuntime().availableProcessors());
    this.inventory = new Inventory(engines, events, load, new LegBudget(node.heap()));
  }

  /** Completes once the cluster can reach this node. */
  public Future<?> start() {
    gauge("telepresence.media.legs", "Legs on this media node", inventory::legCount);
    gauge("telepresence.media.bridges", "Bridges on this media node", inventory::bridgeCount);
    gauge("telepresence.media.load", "The load that placement sees, from 0 to 1", load::value);
    gauge("telepresence.native.objects", "Open codecs, scalers and canvases", NativeObjects::live);
    return Future.all(consumers().map(MessageConsumer::completion).toList())
        .onSuccess(
            registered -> {
              timer = node.vertx().setPeriodic(REPORT_INTERVAL_MS, id -> tick());
              report();
            });
  }

  /** Any thread. */
  public boolean takesWork() {
    return !draining;
  }

  /** Asks signaling to move this node's bridges, and completes when none has a caller left. */
  public Future<Void> drain() {
    draining = true;
    if (inventory.seatedLegCount() > 0) {
      LOG.info("Waiting for {} calls to be moved", inventory.seatedLegCount());
    }
    report();
    return drained.future();
  }

  public Future<?> stop() {
    node.vertx().cancelTimer(timer);
    return inventory
        .closeAll()
        .eventually(
            () ->
                node.vertx()
                    .executeBlocking(
                        () -> {
                          engines.close();
                          return DONE;
                        }));
  }

  private Stream<MessageConsumer<?>> consumers() {
    Bus bus = node.bus();
    return Stream.of(
        serve(MediaBus.PUT_BRIDGE, inventory::putBridge),
        serve(MediaBus.CLOSE_BRIDGE, inventory::closeBridge),
        bus.serve(
            MediaBus.RESERVE,
            request -> inventory.reserve(request).map(LocalTransport.Reserved::new)),
        serve(MediaBus.PUT_LEG, inventory::putLeg),
        bus.serve(
            MediaBus.CLOSE_LEG, leg -> Future.succeededFuture(inventory.closeLeg(leg.legId()))),
        serve(MediaBus.SEND_KEY_FRAME, leg -> inventory.leg(leg.legId()).sendKeyFrame()),
        bus.serve(
            MediaBus.PLAY_PROMPT,
            request -> inventory.leg(request.legId()).play(request.prompt()).map(DONE)),
        bus.serve(
            MediaBus.PLAY_FILE,
            request -> inventory.bridge(request.bridge()).play(request.file()).map(DONE)),
        bus.serveBytes(
            MediaBus.SHOW_SLIDE,
            (ref, jpeg) ->
                inventory
                    .bridge(ref)
                    .showSlide(jpeg.length() == 0 ? null : jpeg.getBytes())
                    .map(DONE)),
        bus.serve(MediaBus.STATS, ref -> Future.succeededFuture(inventory.bridge(ref).stats())),
        bus.serve(
            MediaBus.SNAPSHOT, ref -> inventory.bridge(ref).snapshot().map(MediaBus.Snapshot::new)),
        bus.subscribe(
            MediaBus.HEARTBEATS, beat -> selfFence.onSignalingHeartbeat(System.nanoTime())),
        bus.subscribe(MediaBus.ROLL_CALL, call -> report()));
  }

  private <Q> MessageConsumer<?> serve(Command<Q, Done> command, Consumer<Q> action) {
    return node.bus()
        .serve(
            command,
            request -> {
              action.accept(request);
              return Future.succeededFuture(DONE);
            });
  }

  private void tick() {
    long nowNs = System.nanoTime();
    selfFence.tick(nowNs, inventory.legs());
    inventory.closeUnusedLegs(nowNs);
    load.sample(nowNs, LoadMeter.processCpuNs(), engines.audio().load());
    report();
  }

  private void report() {
    List<NodeReport.Bridge> bridges = inventory.report();
    node.bus()
        .publish(
            MediaBus.REPORTS,
            new NodeReport(
                node.id(),
                load.cores(),
                load.value(),
                inventory.full(),
                draining,
                engines.codecs(),
                bridges));
    if (draining && inventory.seatedLegCount() == 0) {
      drained.tryComplete();
    }
  }

  private void gauge(String name, String description, Supplier<Number> value) {
    Gauge.builder(name, value).description(description).register(node.metrics());
  }
}
