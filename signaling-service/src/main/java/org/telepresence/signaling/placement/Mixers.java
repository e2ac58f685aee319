package org.telepresence.signaling.placement;

import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.bus.Bus;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.media.BridgePlan;
import org.telepresence.common.media.MediaBus;
import org.telepresence.common.media.MediaBus.BridgeRef;
import org.telepresence.common.text.Text;
import org.telepresence.signaling.state.BridgeRecord;
import org.telepresence.signaling.state.BridgeStore;
import org.telepresence.signaling.state.Catalog;
import org.telepresence.signaling.state.Member;
import org.telepresence.signaling.state.Site;

/**
 * Keeps each bridge's mixer as its record says. Every signaling node sends the plan that it last
 * read, so the newest plan arrives last in whatever order two nodes wrote.
 */
public final class Mixers {
  private static final Logger LOG = LoggerFactory.getLogger(Mixers.class);

  /** A node's first bridge loads fonts and codecs. */
  private static final Duration TIMEOUT = Duration.ofSeconds(15);

  private record Sent(BridgePlan plan, Future<Void> done) {}

  private final Bus bus;
  private final Catalog catalog;
  private final Map<String, Sent> sent = new HashMap<>();
  private Consumer<String> unreachable = nodeId -> {};

  public Mixers(Bus bus, BridgeStore store, Catalog catalog) {
    this.bus = bus;
    this.catalog = catalog;
    store.listen(this::onChange);
  }

  /** Completes when the bridge's node has this plan. Costs nothing when it has it already. */
  public Future<Void> ensure(BridgeRecord bridge) {
    Site site = bridge.liveSite();
    BridgePlan plan =
        new BridgePlan(
            bridge.id(),
            site.epoch(),
            catalog.definition(bridge).overrides(),
            bridge.layout(),
            bridge.pinnedId(),
            bridge.recording(),
            bridge.card());
    Sent last = sent.get(bridge.id());
    if (last != null && last.plan().equals(plan) && !last.done().failed()) {
      return last.done();
    }
    Future<Void> done =
        bus.request(site.nodeId(), MediaBus.PUT_BRIDGE, plan, Buffer.buffer(), TIMEOUT).mapEmpty();
    sent.put(bridge.id(), new Sent(plan, done));
    done.onFailure(
        failure -> {
          Sent newest = sent.get(bridge.id());
          boolean current = newest != null && newest.plan().equals(plan);
          if (current && Refusal.reasonOf(failure) == Refusal.Reason.UNREACHABLE) {
            unreachable.accept(site.nodeId());
          }
          LOG.warn(
              "Bridge {} was not set up on node {}: {}",
              Text.printable(bridge.id()),
              site.nodeId(),
              failure.getMessage());
        });

    return done;
  }

  /** Tells of a node that did not answer, which may well go on reporting. */
  void onUnreachable(Consumer<String> listener) {
    unreachable = listener;
  }

  /** Sends the plan if the bridge needs a mixer. A call that is never answered needs none. */
  void refresh(BridgeRecord bridge) {
    if (sent.containsKey(bridge.id())
        || bridge.members().values().stream().anyMatch(Member::connected)) {
      ensure(bridge);
    }
  }

  void close(String bridgeId, Site site) {
    bus.request(site.nodeId(), MediaBus.CLOSE_BRIDGE, new BridgeRef(bridgeId, site.epoch()));
  }

  private void onChange(BridgeRecord before, BridgeRecord after, boolean ownWrite) {
    // A node that has been cut off sees records vanish which the rest of the cluster still has.
    if (ownWrite) {
      closeIfUnwanted(after, before.site());
      closeIfUnwanted(after, before.previous());
    }
    if (after.site() == null) {
      sent.remove(after.id());
    } else {
      refresh(after);
    }
  }

  private void closeIfUnwanted(BridgeRecord bridge, @Nullable Site site) {
    if (site != null && !bridge.mixedAt(site)) {
      close(bridge.id(), site);
    }
  }
}
