package org.telepresence.signaling.bridge;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.telepresence.common.bus.Bus;
import org.telepresence.common.bus.Command;
import org.telepresence.common.bus.Done;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.media.BridgeEvent;
import org.telepresence.common.media.BridgePlan;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.LegEvent;
import org.telepresence.common.media.LegStats;
import org.telepresence.common.media.LocalTransport;
import org.telepresence.common.media.MediaBus;
import org.telepresence.common.media.MediaBus.PutLeg;
import org.telepresence.common.media.NodeReport;
import org.telepresence.common.media.Prompt;

/** Keeps the bus contract of a media node, and shows a test what it was told. */
public final class FakeMediaNode {
  public final String id;
  public final Map<String, BridgePlan> bridges = new ConcurrentHashMap<>();
  public final Map<String, PutLeg> legs = new ConcurrentHashMap<>();
  final List<Prompt> prompts = new CopyOnWriteArrayList<>();
  volatile boolean full;
  volatile boolean draining;
  volatile boolean frozen;
  volatile boolean deaf;
  volatile boolean callersSend = true;

  private final Bus bus;
  private final Set<String> reserved = ConcurrentHashMap.newKeySet();
  private long packets;

  FakeMediaNode(Vertx vertx, String id) {
    this.id = id;
    bus = new Bus(vertx, id);
    obey(MediaBus.PUT_BRIDGE, this::putBridge);
    obey(MediaBus.CLOSE_BRIDGE, ref -> closeBridge(ref.id(), ref.epoch()));
    obey(MediaBus.RESERVE, this::reserve);
    obey(MediaBus.PUT_LEG, this::putLeg);
    obey(MediaBus.CLOSE_LEG, ref -> closeLeg(ref.legId()));
    obey(MediaBus.PLAY_PROMPT, this::prompt);
    obey(MediaBus.PLAY_FILE, FakeMediaNode::playFile);
    obey(MediaBus.SNAPSHOT, ref -> new MediaBus.Snapshot(new byte[] {-1, -40, -1, -39}));
    obey(
        MediaBus.STATS,
        ref -> new MediaBus.BridgeStats(legsOf(ref.id()).stream().map(this::stats).toList()));
    bus.subscribe(MediaBus.ROLL_CALL, call -> report());
    vertx.setPeriodic(1, 100, timer -> report());
  }

  List<String> legsOf(String bridgeId) {
    return legs.values().stream()
        .filter(leg -> leg.bridge().id().equals(bridgeId))
        .map(PutLeg::legId)
        .toList();
  }

  void tell(String legId, LegEvent.Type type, String detail) {
    String bridgeId = legs.get(legId).bridge().id();
    bus.publish(MediaBus.LEG_EVENTS, new LegEvent(id, bridgeId, legId, type, detail));
  }

  public void tell(String bridgeId, BridgeEvent.Type type, List<String> legIds, String detail) {
    long epoch = bridges.get(bridgeId).epoch();
    bus.publish(MediaBus.BRIDGE_EVENTS, new BridgeEvent(id, bridgeId, epoch, type, legIds, detail));
  }

  private <Q, R> void obey(Command<Q, R> command, Function<Q, R> handler) {
    bus.serve(
        command,
        request ->
            deaf
                ? Future.failedFuture(new Refusal(Refusal.Reason.UNREACHABLE, "no answer"))
                : frozen
                    ? Promise.<R>promise().future()
                    : Future.succeededFuture(handler.apply(request)));
  }

  private void report() {
    List<NodeReport.Bridge> mixed =
        bridges.values().stream()
            .map(plan -> new NodeReport.Bridge(plan.id(), plan.epoch(), legsOf(plan.id()).size()))
            .toList();
    Set<Codec> codecs = Set.of(Codec.OPUS, Codec.PCMU, Codec.VP8);
    if (!frozen) {
      bus.publish(MediaBus.REPORTS, new NodeReport(id, 2, 0.1, full, draining, codecs, mixed));
    }
  }

  private Done putBridge(BridgePlan plan) {
    closeBridge(plan.id(), plan.epoch() - 1);
    if (bridges.getOrDefault(plan.id(), plan).epoch() > plan.epoch()) {
      throw new Refusal(Refusal.Reason.STALE, "stale");
    }
    bridges.put(plan.id(), plan);
    return Done.DONE;
  }

  private Done closeBridge(String bridgeId, long epoch) {
    BridgePlan plan = bridges.get(bridgeId);
    if (plan != null && plan.epoch() <= epoch) {
      legsOf(bridgeId).forEach(this::closeLeg);
      bridges.remove(bridgeId);
    }
    return Done.DONE;
  }

  private LocalTransport.Reserved reserve(MediaBus.Reserve request) {
    reserved.add(request.legId());
    return new LocalTransport.Reserved(List.of(new LocalTransport("0", id, 2, 3, null, "")));
  }

  private Done putLeg(PutLeg leg) {
    BridgePlan plan = bridges.get(leg.bridge().id());
    if (plan == null || plan.epoch() != leg.bridge().epoch() || !reserved.contains(leg.legId())) {
      throw new Refusal(Refusal.Reason.NOT_FOUND, "no such bridge or leg");
    }
    legs.put(leg.legId(), leg);
    return Done.DONE;
  }

  private LegStats closeLeg(String legId) {
    reserved.remove(legId);
    legs.remove(legId);
    return stats(legId);
  }

  private Done prompt(MediaBus.PlayPrompt request) {
    if (request.prompt() != null) {
      prompts.add(request.prompt());
    }
    return Done.DONE;
  }

  private static Done playFile(MediaBus.PlayFile request) {
    if ("missing.wav".equals(request.file())) {
      throw new Refusal(Refusal.Reason.NOT_FOUND, "no such file");
    }
    return Done.DONE;
  }

  private LegStats stats(String legId) {
    packets += callersSend ? 1 : 0;
    return new LegStats(
        legId, new LegStats.Stream("pcmu", packets, 9, 0.01, 0, 2.5, -1, 64, 64), null, -30);
  }
}
