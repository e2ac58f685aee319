package org.telepresence.signaling.presentation;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.streams.ReadStream;
import java.time.Duration;
import java.util.function.BiFunction;
import org.telepresence.signaling.seat.Rejection;

/**
 * Passes a body on in chunks, one at a time. The client is not read while a chunk is under way, so
 * an upload takes one chunk of memory however slow the other end is.
 */
final class Transfer {
  static final int CHUNK_BYTES = 256 * 1024;

  private final Vertx vertx;
  private final ReadStream<Buffer> body;
  private final Duration idleLimit;
  private final BiFunction<Long, Buffer, Future<?>> sink;
  private final Promise<Void> done = Promise.promise();
  private Future<?> sending = Future.succeededFuture();
  private Buffer chunk = Buffer.buffer();
  private long offset;
  private boolean progress;

  /** The sink takes an offset and the bytes that belong there. */
  Transfer(
      Vertx vertx,
      ReadStream<Buffer> body,
      Duration idleLimit,
      BiFunction<Long, Buffer, Future<?>> sink) {
    this.vertx = vertx;
    this.body = body;
    this.idleLimit = idleLimit;
    this.sink = sink;
  }

  /** Starts on a paused body. After a failure the rest of the body is thrown away. */
  Future<Void> run() {
    long timer = vertx.setPeriodic(idleLimit.toMillis(), tick -> checkProgress());
    body.exceptionHandler(broken -> abort());
    body.endHandler(end -> send().onSuccess(stored -> done.tryComplete()));
    body.handler(this::onBytes);
    body.resume();
    return done.future().andThen(result -> vertx.cancelTimer(timer));
  }

  void abort() {
    done.tryFail(new Rejection(400, "the upload was broken off"));
  }

  private void onBytes(Buffer bytes) {
    if (done.future().isComplete()) {
      return;
    }
    progress = true;
    chunk.appendBuffer(bytes);
    if (chunk.length() >= CHUNK_BYTES) {
      body.pause();
      send().onComplete(stored -> body.resume());
    }
  }

  private Future<?> send() {
    Buffer full = chunk;
    long at = offset;
    chunk = Buffer.buffer();
    offset += full.length();
    sending = sending.compose(previous -> sink.apply(at, full));
    return sending.onFailure(done::tryFail).onSuccess(stored -> progress = true);
  }

  private void checkProgress() {
    if (!progress && sending.isComplete()) {
      done.tryFail(new Rejection(408, "the upload stalled"));
    }
    progress = false;
  }
}
