package org.telepresence.signaling;

import io.micrometer.core.instrument.Gauge;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.ext.web.Router;
import java.security.SecureRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.node.Node;
import org.telepresence.common.node.Service;
import org.telepresence.signaling.bridge.Conferences;
import org.telepresence.signaling.call.CallWeight;
import org.telepresence.signaling.call.Calls;
import org.telepresence.signaling.call.DialOut;
import org.telepresence.signaling.call.WarmUp;
import org.telepresence.signaling.presentation.Presentations;
import org.telepresence.signaling.registrar.Locations;
import org.telepresence.signaling.registrar.Registrar;
import org.telepresence.signaling.roster.Subscriptions;
import org.telepresence.signaling.sip.Drops;
import org.telepresence.signaling.sip.Timers;
import org.telepresence.signaling.sip.Transactions;
import org.telepresence.signaling.transport.Listeners;
import org.telepresence.signaling.transport.VertxTimers;
import org.telepresence.signaling.web.WebClient;

/** Takes calls and HTTP requests, and keeps the bridges that media nodes mix. */
public final class SignalingService extends VerticleBase implements Service {
  /** Time for a BYE and two repetitions. */
  private static final long DRAIN_MS = 2000;

  private record Parts(
      Conferences conferences,
      Presentations presentations,
      Calls calls,
      DialOut dialer,
      Locations locations,
      Listeners listeners) {}

  private final Node node;
  private volatile @Nullable Parts running;

  public SignalingService(Node node) {
    this.node = node;
  }

  /** Loading the classes and the certificate takes a while, so it happens off the event loop. */
  @Override
  public Future<?> start() {
    Future<Listeners.Plan> plan =
        vertx.executeBlocking(() -> Listeners.plan(node.settings()), false);
    return vertx
        .executeBlocking(this::assemble, false)
        .compose(
            parts ->
                Future.all(
                        parts.locations.start(),
                        parts.conferences.start(parts.dialer),
                        parts.presentations.start())
                    .compose(started -> plan)
                    .compose(parts.listeners::start)
                    .onSuccess(listening -> running = parts))
        .onSuccess(started -> vertx.executeBlocking(WarmUp::run, false));
  }

  private Parts assemble() {
    Timers timers = new VertxTimers(vertx);
    Drops drops = new Drops(node.metrics(), timers);
    Transactions transactions =
        new Transactions(node.settings(), node.heap(), timers, drops, new SecureRandom());
    Conferences conferences = new Conferences(node);
    CallWeight weight = vertx.isClustered() ? CallWeight.SIGNALING : CallWeight.WITH_MEDIA;
    Calls calls = new Calls(transactions, conferences, conferences::ready, node.settings(), weight);
    Listeners listeners = new Listeners(node, transactions, drops);
    Locations locations = new Locations(node, transactions, listeners.opener());
    new Registrar(transactions, locations, node.settings(), drops).start();
    new Subscriptions(transactions, calls, conferences).start();
    DialOut dialer =
        new DialOut(
            transactions, calls, conferences, listeners.opener(), locations, node.settings());
    Gauge.builder("telepresence.sip.transactions", transactions::size).register(node.metrics());
    Gauge.builder("telepresence.sip.held.bytes", transactions::heldBytes).register(node.metrics());
    Gauge.builder("telepresence.sip.dialogs", calls::size).register(node.metrics());

    Presentations presentations = new Presentations(node, conferences);
    Router router = listeners.router();
    conferences.mount(router);
    presentations.mount(router);
    WebClient.mount(router);
    return new Parts(conferences, presentations, calls, dialer, locations, listeners);
  }

  @Override
  public boolean ready() {
    Parts now = running;
    return now != null && now.conferences.ready();
  }

  @Override
  public Future<?> drain() {
    Parts was = running;
    running = null;
    if (was == null) {
      return Future.succeededFuture();
    }
    return was.calls
        .drain("the server is shutting down")
        .timeout(DRAIN_MS, TimeUnit.MILLISECONDS)
        .transform(answeredOrNot -> was.conferences.stop());
  }
}
