package org.telepresence.signaling.api;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.netty.channel.ChannelFuture;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.impl.HttpServerConnection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.telepresence.signaling.control.Events.Event;
import org.telepresence.signaling.seat.Rejection;

/** {@code /events}: server-sent events. Nothing ever waits for a reader; a slow one is dropped. */
final class EventStreams {
  static final int MAX_READERS = 100;
  static final int MAX_BACKLOG_BYTES = 512 * 1024;

  private static final int KEEP_ALIVE_MS = 10_000;
  private static final Buffer KEEP_ALIVE = Buffer.buffer(": keep-alive\n\n");

  private static final class Reader {
    final HttpServerRequest request;
    final @Nullable String bridgeId;
    int backlogBytes;

    Reader(HttpServerRequest request, @Nullable String bridgeId) {
      this.request = request;
      this.bridgeId = bridgeId;
    }
  }

  private final Vertx vertx;
  private final Counter dropped;
  private final Set<Reader> readers = new LinkedHashSet<>();
  private long timer = -1;

  EventStreams(Vertx vertx, MeterRegistry metrics) {
    this.vertx = vertx;
    dropped = metrics.counter("telepresence.event.readers.dropped", "reason", "slow");
  }

  void start() {
    timer =
        vertx.setPeriodic(
            KEEP_ALIVE_MS, id -> List.copyOf(readers).forEach(it -> write(it, KEEP_ALIVE)));
  }

  void stop() {
    vertx.cancelTimer(timer);
    List.copyOf(readers).forEach(reader -> reader.request.response().end());
    readers.clear();
  }

  Future<Void> open(Exchange exchange) {
    if (readers.size() >= MAX_READERS) {
      throw new Rejection(503, "There are " + MAX_READERS + " event readers already");
    }
    HttpServerRequest request = exchange.context().request();
    Reader reader = new Reader(request, exchange.query("bridge_id"));
    readers.add(reader);
    HttpServerResponse response = exchange.response(200).setChunked(true);
    response.putHeader("Content-Type", "text/event-stream").putHeader("X-Accel-Buffering", "no");
    exchange.context().addEndHandler(ended -> readers.remove(reader));
    return response.write(": connected\n\n");
  }

  void send(Event event) {
    if (readers.isEmpty()) {
      return;
    }
    Buffer text = Buffer.buffer("event: " + event.type() + "\ndata: " + event.json() + "\n\n");
    for (Reader reader : List.copyOf(readers)) {
      if (reader.bridgeId == null || reader.bridgeId.equals(event.bridgeId())) {
        write(reader, text);
      }
    }
  }

  private void write(Reader reader, Buffer text) {
    reader.backlogBytes += text.length();
    if (reader.backlogBytes <= MAX_BACKLOG_BYTES) {
      reader
          .request
          .response()
          .write(text)
          .onComplete(sent -> reader.backlogBytes -= text.length());
      return;
    }
    readers.remove(reader);
    dropped.increment();
    // The public ways to close all wait until the backlog is written, which may be never.
    ChannelFuture unused =
        ((HttpServerConnection) reader.request.connection()).channelHandlerContext().close();
  }
}
