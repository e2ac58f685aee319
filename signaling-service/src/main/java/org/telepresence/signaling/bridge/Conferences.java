package org.telepresence.signaling.bridge;

import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.Router;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.BridgeKeys;
import org.telepresence.common.config.Settings;
import org.telepresence.common.node.Node;
import org.telepresence.common.presentation.Presentation;
import org.telepresence.signaling.api.ControlApi;
import org.telepresence.signaling.control.Actions;
import org.telepresence.signaling.control.Events;
import org.telepresence.signaling.control.InfoActions;
import org.telepresence.signaling.control.MixerNews;
import org.telepresence.signaling.control.StateFeed;
import org.telepresence.signaling.lobby.Denial;
import org.telepresence.signaling.lobby.PinCheck;
import org.telepresence.signaling.placement.Cluster;
import org.telepresence.signaling.placement.Mixers;
import org.telepresence.signaling.seat.CallHandle;
import org.telepresence.signaling.seat.Caller;
import org.telepresence.signaling.seat.Dialer;
import org.telepresence.signaling.seat.Rejection;
import org.telepresence.signaling.seat.Seat;
import org.telepresence.signaling.seat.Seats;
import org.telepresence.signaling.state.Attendee;
import org.telepresence.signaling.state.BridgeRecord;
import org.telepresence.signaling.state.BridgeStore;
import org.telepresence.signaling.state.Catalog;
import org.telepresence.signaling.state.Member;
import org.telepresence.signaling.state.Secrets;

/**
 * All bridges of the cluster, as the rest of the signaling service sees them. Everything but {@link
 * #ready} runs on the signaling context. Look-ups read this node's copy of the records.
 */
public final class Conferences implements Seats {
  private final Secrets secrets;
  private final Catalog catalog;
  private final BridgeStore store;
  private final Mixers mixers;
  private final Cluster cluster;
  private final PinCheck pins;
  private final InfoActions infoActions;
  private final Events events;
  private final MixerNews news;
  private final LocalSeats seats;
  private final ControlApi api;

  public Conferences(Node node) {
    secrets = new Secrets(node.settings());
    catalog = new Catalog(node.settings(), secrets);
    store = new BridgeStore(node, catalog);
    mixers = new Mixers(node.bus(), store, catalog);
    cluster = new Cluster(node, store, mixers);
    pins =
        new PinCheck(
            secrets,
            node.settings().get(BridgeKeys.MAX_PIN_FAILURES),
            () -> TimeUnit.NANOSECONDS.toMillis(System.nanoTime()),
            node.metrics().counter("telepresence.pin.failures"));
    Actions actions = new Actions(store, catalog, cluster.signalingNodes());
    infoActions = new InfoActions(actions);
    events = new Events(node.bus(), store, cluster.failover());
    StateFeed feed = new StateFeed(node.vertx(), store, catalog);
    news = new MixerNews(node, store, events, feed);
    seats =
        new LocalSeats(
            new Parts(
                node,
                store,
                catalog,
                secrets,
                cluster.mediaNodes(),
                mixers,
                new Admission(node, store, catalog, secrets, cluster.mediaNodes(), pins),
                actions,
                infoActions,
                feed,
                new CallLog(node.metrics())));
    api = new ControlApi(node, store, catalog, secrets, cluster, actions, events);
  }

  public Future<Void> start(Dialer dialer) {
    api.start(dialer);
    return Future.all(store.start(), events.start(), news.start(), seats.start())
        .compose(started -> cluster.start());
  }

  /** Whether there is a media node to put calls on. Called from any thread. */
  public boolean ready() {
    return cluster.hasMediaNode();
  }

  /** Adds the control API. */
  public void mount(Router router) {
    api.mount(router);
  }

  /** Completes when this node's callers are out of the records. Hang up on them first. */
  public Future<Void> stop() {
    cluster.stop();
    return seats.stop().onComplete(done -> api.stop());
  }

  @Override
  public Future<Seat> take(
      @Nullable String bridgeId, @Nullable String pin, Caller caller, CallHandle call) {
    return seats.take(bridgeId, pin, caller, call);
  }

  /** A bridge's record; an unknown bridge has an empty one. */
  public BridgeRecord bridge(String bridgeId) {
    return store.get(bridgeId);
  }

  /** The record of every bridge that has one. */
  public List<BridgeRecord> bridges() {
    return store.all().stream().filter(bridge -> !bridge.lobby()).toList();
  }

  public Settings settings(BridgeRecord bridge) {
    return catalog.settings(bridge);
  }

  /** A caller who has been let into a bridge. */
  public Optional<Attendee> findById(String participantId) {
    return store.find(participantId);
  }

  public Optional<Attendee> findByToken(String token) {
    return secrets.participantOf(token).flatMap(store::find);
  }

  /** The connected calls whose URI has this user part, on one bridge or on all. */
  public List<Attendee> findByUser(String user, @Nullable String bridgeId) {
    return bridges().stream()
        .filter(bridge -> bridgeId == null || bridge.id().equals(bridgeId))
        .flatMap(bridge -> bridge.roster().stream().map(member -> new Attendee(bridge, member)))
        .filter(attendee -> !user.isEmpty() && attendee.member().user().equals(user))
        .toList();
  }

  /**
   * Checks a PIN that came by another way than a call. Wrong ones count against the source.
   *
   * @throws Rejection 403 when the bridge needs another
   */
  public void checkPin(BridgeRecord bridge, @Nullable String pin, String sourceAddress) {
    try {
      pins.check(bridge.id(), catalog.definition(bridge), pin, sourceAddress);
    } catch (Denial denial) {
      throw denial.asRejection();
    }
  }

  /**
   * Sets or clears a bridge's presentation atomically, which also tells clients and event readers.
   * An empty bridge keeps none.
   *
   * @param change gives the new presentation from the newest record; it may run more than once, and
   *     what it throws fails the result
   */
  public Future<BridgeRecord> updatePresentation(
      String bridgeId, Function<BridgeRecord, Optional<Presentation>> change) {
    return store.edit(
        bridgeId,
        draft -> {
          Optional<Presentation> next = change.apply(draft.base);
          draft.presentation = draft.members.isEmpty() ? null : next.orElse(null);
        });
  }

  /** Tells of every change to a bridge, on every node. */
  public void onChange(BridgeStore.Listener listener) {
    store.listen(
        (before, after, ownWrite) -> {
          if (!after.lobby()) {
            listener.onChange(before, after, ownWrite);
          }
        });
  }

  /** Tells one node of each caller who leaves, with the record as it was before. */
  public void onLeave(Consumer<Attendee> listener) {
    onChange(
        (before, after, ownWrite) -> {
          if (ownWrite) {
            before.members().values().stream()
                .filter(member -> !after.members().containsKey(member.id()))
                .forEach(member -> listener.accept(new Attendee(before, member)));
          }
        });
  }

  /** Tells one node that a bridge has moved, once its new node has built it or failed to answer. */
  public void onMoved(Consumer<BridgeRecord> listener) {
    cluster
        .failover()
        .listen(
            (bridge, from, reason) ->
                mixers.ensure(bridge).onComplete(asked -> listener.accept(store.get(bridge.id()))));
  }

  /** Handles an INFO action, on the node that holds the sender's dialog. */
  public void onInfo(String action, InfoActions.Handler handler) {
    infoActions.register(action, handler);
  }

  /** Sends an INFO to a participant of any node. */
  public Future<Void> sendInfo(Member member, JsonObject message) {
    return seats.sendInfo(member, message);
  }
}
