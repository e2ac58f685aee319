package org.telepresence.common.node;

import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import java.util.function.BooleanSupplier;
import org.telepresence.common.config.HostPort;

/** Serves {@code /health/live}, {@code /health/ready} and {@code /metrics}. */
public final class OpsServer {
  private static final int IDLE_SECONDS = 120;

  private final Vertx vertx;
  private final PrometheusMeterRegistry metrics;
  private final BooleanSupplier ready;

  public OpsServer(Vertx vertx, PrometheusMeterRegistry metrics, BooleanSupplier ready) {
    this.vertx = vertx;
    this.metrics = metrics;
    this.ready = ready;
  }

  public Future<?> listen(HostPort address) {
    return vertx
        .createHttpServer(new HttpServerOptions().setIdleTimeout(IDLE_SECONDS))
        .requestHandler(this::handle)
        .listen(address.port(), address.bindHost())
        .recover(
            cause ->
                Future.failedFuture(
                    StartupException.cannotListen("ops-address " + address, cause)));
  }

  private void handle(HttpServerRequest request) {
    switch (String.valueOf(request.path())) {
      case "/health/live" -> reply(request, 200, "live\n");
      case "/health/ready" -> {
        boolean isReady = ready.getAsBoolean();
        reply(request, isReady ? 200 : 503, isReady ? "ready\n" : "not ready\n");
      }
      case "/metrics" ->
          vertx
              .executeBlocking(metrics::scrape)
              .onSuccess(text -> reply(request, 200, text))
              .onFailure(failure -> reply(request, 500, failure + "\n"));
      default -> reply(request, 404, "try /health/live, /health/ready or /metrics\n");
    }
  }

  private static void reply(HttpServerRequest request, int status, String text) {
    request
        .response()
        .setStatusCode(status)
        .putHeader("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
        .end(text);
  }
}
