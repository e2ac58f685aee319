package org.telepresence.signaling.registrar;

import io.micrometer.core.instrument.Gauge;
import io.vertx.core.Future;
import io.vertx.core.shareddata.AsyncMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import javax.sip.address.URI;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.bus.Json;
import org.telepresence.common.config.Transport.Protocol;
import org.telepresence.common.node.Heap;
import org.telepresence.common.node.Node;
import org.telepresence.signaling.limit.SourceQuota;
import org.telepresence.signaling.seat.Rejection;
import org.telepresence.signaling.sip.Flow;
import org.telepresence.signaling.sip.Target;
import org.telepresence.signaling.sip.Timers;
import org.telepresence.signaling.sip.Transactions;
import org.telepresence.signaling.sip.Uris;

/** Where registered users are: their bindings in the shared map, and this node's flows to them. */
public final class Locations {
  static final int MAX_PER_SOURCE = 1000;
  private static final int MAX_PER_NODE = 50_000;
  private static final int BYTES_EACH = 6 << 10;

  /** The way to a user. */
  public record Location(Flow flow, Target target) {}

  private record Held(Flow flow, Runnable release, Timers.Scheduled expiry) {}

  private final Node node;
  private final Timers timers;
  private final Flow.Opener opener;
  private final Relays relays;
  private final SourceQuota quota;
  private final Map<String, Held> flows = new HashMap<>();

  public Locations(Node node, Transactions transactions, Flow.Opener opener) {
    this.node = node;
    this.timers = transactions.timers();
    this.opener = opener;
    this.relays = new Relays(node, transactions, this::flowOf);
    int most = transactions.heap().countFor(Heap.Use.REGISTRATIONS, BYTES_EACH, MAX_PER_NODE);
    this.quota = new SourceQuota(node.settings(), Math.min(MAX_PER_SOURCE, most / 3 * 2), most);
    Gauge.builder("telepresence.sip.registrations", quota::total).register(node.metrics());
  }

  public Future<?> start() {
    return relays.start();
  }

  /**
   * The contact that was registered last; empty for a user who has none.
   *
   * @param callId of the call that is to use the flow
   */
  public Future<Optional<Location>> find(String user, String callId) {
    return read(user)
        .compose(
            bindings ->
                bindings.isEmpty()
                    ? Future.succeededFuture(Optional.empty())
                    : reach(user, bindings.get(0), callId)
                        .map(flow -> Optional.of(new Location(flow, target(bindings.get(0))))));
  }

  String nodeId() {
    return node.id();
  }

  /** Stores a user's new bindings. Those that the change adds are reached by this flow. */
  Future<List<Binding>> update(String user, Flow flow, UnaryOperator<List<Binding>> change) {
    return read(user)
        .compose(
            before -> {
              List<Binding> after = change.apply(before);
              checkRoom(user, flow, before, after);
              for (Binding old : before) {
                if (!after.contains(old)) {
                  letGo(key(user, old));
                }
              }
              for (Binding added : after) {
                if (!before.contains(added)) {
                  hold(user, added, flow);
                }
              }
              return write(user, after).map(after);
            });
  }

  /** Before anything changes, as a REGISTER takes effect wholly or not at all (RFC 3261, 10.3). */
  private void checkRoom(String user, Flow flow, List<Binding> before, List<Binding> after) {
    long added = after.stream().filter(each -> !before.contains(each)).count();
    long freed =
        before.stream()
            .filter(each -> !after.contains(each))
            .map(each -> flows.get(key(user, each)))
            .filter(held -> held != null && held.flow.remoteHost().equals(flow.remoteHost()))
            .count();
    if (added > freed && !quota.hasRoom(flow.remoteHost(), (int) (added - freed))) {
      throw new Rejection(503, "Too Many Registrations");
    }
  }

  private void hold(String user, Binding binding, Flow flow) {
    String key = key(user, binding);
    letGo(key);
    quota.take(flow.remoteHost(), 1);
    Runnable onClose =
        () -> {
          if (flow.isWebSocket()) {
            letGo(key);
            update(user, flow, all -> all.stream().filter(each -> !each.equals(binding)).toList());
          }
        };
    Timers.Scheduled expiry =
        timers.after(binding.expiresAtMs() - timers.nowMs(), () -> letGo(key));
    flows.put(key, new Held(flow, flow.hold(onClose), expiry));
  }

  private void letGo(String key) {
    Held held = flows.remove(key);
    if (held != null) {
      held.release.run();
      held.expiry.cancel();
      quota.release(held.flow.remoteHost(), 1);
    }
  }

  /** Where the node that took the registration is gone, a UDP contact may still be reachable. */
  private Future<Flow> reach(String user, Binding binding, String callId) {
    Future<Flow> flow =
        binding.node().equals(node.id())
            ? flowOf(key(user, binding), binding.port())
            : relays.open(binding.node(), key(user, binding), binding.port(), callId);
    return flow.recover(
        lost ->
            binding.protocol() == Protocol.UDP
                ? opener.open(Protocol.UDP, binding.host(), binding.port())
                : Future.failedFuture(new Rejection(480, "User Is Not Connected")));
  }

  private Future<Flow> flowOf(String key, int port) {
    Held held = flows.get(key);
    return held == null
        ? Future.failedFuture(new Rejection(480, "User Is Not Connected"))
        : held.flow.reach(port);
  }

  private Future<List<Binding>> read(String user) {
    return map().compose(map -> map.get(user)).map(this::live);
  }

  private List<Binding> live(@Nullable String json) {
    return json == null
        ? List.of()
        : Json.decode(json, Binding.All.class).bindings().stream()
            .filter(binding -> binding.expiresAtMs() > timers.nowMs())
            .toList();
  }

  private Future<?> write(String user, List<Binding> bindings) {
    long lastMs = bindings.stream().mapToLong(Binding::expiresAtMs).max().orElse(0);
    long lifetimeMs = lastMs - timers.nowMs();
    return lifetimeMs <= 0
        ? map().compose(map -> map.remove(user))
        : map().compose(map -> map.put(user, Json.encode(new Binding.All(bindings)), lifetimeMs));
  }

  private Future<AsyncMap<String, String>> map() {
    return node.vertx().sharedData().getAsyncMap("telepresence.registrations");
  }

  private static Target target(Binding binding) {
    return new Target(
        Uris.parse(binding.contact()).orElseThrow(),
        binding.path().stream().<URI>map(proxy -> Uris.parse(proxy).orElseThrow()).toList());
  }

  private static String key(String user, Binding binding) {
    return binding.contact() + " " + user;
  }
}
