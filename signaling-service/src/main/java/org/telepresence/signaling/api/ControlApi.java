package org.telepresence.signaling.api;

import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.config.BridgeKeys;
import org.telepresence.common.node.Node;
import org.telepresence.signaling.control.Actions;
import org.telepresence.signaling.control.Events;
import org.telepresence.signaling.control.Fields;
import org.telepresence.signaling.placement.Cluster;
import org.telepresence.signaling.seat.Dialer;
import org.telepresence.signaling.seat.Rejection;
import org.telepresence.signaling.state.BridgeStore;
import org.telepresence.signaling.state.Catalog;
import org.telepresence.signaling.state.Secrets;

/** The API's routes, and how its failures become JSON errors. */
public final class ControlApi {
  static final String ROOT = "/api/v1";

  private static final Logger LOG = LoggerFactory.getLogger(ControlApi.class);

  private interface Operation extends Function<Exchange, Future<Void>> {}

  private final Access access;
  private final BridgeRoutes bridges;
  private final ParticipantRoutes participants;
  private final NodeRoutes nodes;
  private final EventStreams streams;
  private final Buffer document = readDocument();

  public ControlApi(
      Node node,
      BridgeStore store,
      Catalog catalog,
      Secrets secrets,
      Cluster cluster,
      Actions actions,
      Events events) {
    access = new Access(node.settings().get(BridgeKeys.API_TOKEN), secrets, store);
    bridges = new BridgeRoutes(node, store, catalog, actions);
    participants = new ParticipantRoutes(node.bus(), store, actions);
    nodes = new NodeRoutes(store, cluster);
    streams = new EventStreams(node.vertx(), node.metrics());
    events.listen(streams::send);
  }

  public void start(Dialer dialer) {
    participants.dialWith(dialer);
    streams.start();
  }

  public void stop() {
    streams.stop();
  }

  public void mount(Router router) {
    router.route(ROOT + "/*").handler(access::authenticate).failureHandler(ControlApi::onFailure);
    serve(
        router,
        "/openapi.json",
        Map.of(HttpMethod.GET, exchange -> exchange.send(200, "application/json", document)));
    serve(router, "/nodes", Map.of(HttpMethod.GET, nodes::list));
    serve(router, "/events", Map.of(HttpMethod.GET, streams::open));
    serve(
        router,
        "/bridges",
        Map.of(HttpMethod.GET, bridges::list, HttpMethod.POST, bridges::create));
    serve(
        router,
        "/bridges/:bridge",
        Map.of(
            HttpMethod.GET, bridges::get,
            HttpMethod.PATCH, bridges::change,
            HttpMethod.DELETE, bridges::end));
    serve(router, "/bridges/:bridge/snapshot", Map.of(HttpMethod.GET, bridges::snapshot));
    serve(
        router,
        "/bridges/:bridge/playback",
        Map.of(HttpMethod.PUT, bridges::play, HttpMethod.DELETE, bridges::stopPlaying));
    serve(
        router,
        "/bridges/:bridge/participants",
        Map.of(HttpMethod.GET, participants::list, HttpMethod.POST, participants::dial));
    serve(
        router,
        "/bridges/:bridge/participants/:participant",
        Map.of(
            HttpMethod.GET, participants::get,
            HttpMethod.PATCH, participants::change,
            HttpMethod.DELETE, participants::eject));
    router.route(ROOT + "/*").handler(context -> context.fail(new Rejection(404, "No such route")));
  }

  private static void serve(Router router, String path, Map<HttpMethod, Operation> operations) {
    String allowed =
        operations.keySet().stream()
            .map(HttpMethod::name)
            .sorted()
            .collect(Collectors.joining(", "));
    router
        .route(ROOT + path)
        .handler(
            context -> {
              Access.authorize(context);
              Operation operation = operations.get(context.request().method());
              if (operation == null) {
                context.response().putHeader("Allow", allowed);
                throw new Rejection(405, "This route takes " + allowed);
              }
              operation.apply(new Exchange(context)).onFailure(context::fail);
            });
  }

  private static void onFailure(RoutingContext context) {
    if (context.response().headWritten() || context.response().closed()) {
      return;
    }
    Throwable failure = context.failure();
    int status = status(context);
    JsonObject error = new JsonObject();
    if (status == 500 || failure == null) {
      LOG.error("{} {} failed", context.request().method(), context.currentRoute(), failure);
      error.put("error", "Internal error");
    } else {
      error.put("error", Objects.requireNonNullElse(failure.getMessage(), "Bad request"));
    }
    if (failure instanceof Fields.Invalid invalid) {
      error.put("field", invalid.field());
    }
    switch (status) {
      case 401 -> context.response().putHeader("WWW-Authenticate", "Bearer");
      case 413 -> context.response().putHeader("Connection", "close");
      case 503 -> context.response().putHeader("Retry-After", "5");
      default -> {}
    }
    new Exchange(context).json(status, error);
  }

  private static int status(RoutingContext context) {
    Throwable failure = context.failure();
    if (failure instanceof Rejection rejection) {
      return rejection.status();
    }
    if (failure instanceof Fields.Invalid) {
      return 400;
    }
    if (failure instanceof Refusal refusal) {
      return switch (refusal.reason()) {
        case INVALID -> 400;
        case FORBIDDEN -> 403;
        case NOT_FOUND -> 404;
        case CONFLICT -> 409;
        case UNREACHABLE, FULL, STALE -> 503;
        case INTERNAL -> 500;
      };
    }
    return context.statusCode() == 400 ? 400 : 500;
  }

  private static Buffer readDocument() {
    try (InputStream in = ControlApi.class.getResourceAsStream("openapi.json")) {
      return Buffer.buffer(Objects.requireNonNull(in, "openapi.json").readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
