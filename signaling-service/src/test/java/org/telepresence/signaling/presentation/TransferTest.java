package org.telepresence.signaling.presentation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.streams.ReadStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class TransferTest {
  private static final Vertx VERTX = Vertx.vertx();

  private static final class Body implements ReadStream<Buffer> {
    Handler<Buffer> bytes;
    Handler<Void> end;
    boolean paused = true;

    @Override
    public Body exceptionHandler(Handler<Throwable> handler) {
      return this;
    }

    @Override
    public Body handler(Handler<Buffer> handler) {
      bytes = handler;
      return this;
    }

    @Override
    public Body pause() {
      paused = true;
      return this;
    }

    @Override
    public Body resume() {
      paused = false;
      return this;
    }

    @Override
    public Body fetch(long amount) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Body endHandler(Handler<Void> handler) {
      end = handler;
      return this;
    }
  }

  private final Body body = new Body();
  private final List<String> chunks = new ArrayList<>();
  private Promise<Void> stored = Promise.promise();

  @AfterAll
  static void stop() {
    VERTX.close().await();
  }

  @Test
  void theClientWaitsWhileAChunkIsUnderWay() {
    Future<Void> done = run(Duration.ofHours(1));
    body.bytes.handle(Buffer.buffer(new byte[Transfer.CHUNK_BYTES - 1]));
    assertThat(body.paused).isFalse();
    body.bytes.handle(Buffer.buffer(new byte[1]));
    assertThat(body.paused).isTrue();
    stored.complete();
    assertThat(body.paused).isFalse();

    body.bytes.handle(Buffer.buffer(new byte[7]));
    body.end.handle(null);
    assertThat(done.isComplete()).isFalse();
    stored.complete();
    assertThat(done.succeeded()).isTrue();
    assertThat(chunks).containsExactly("262144 at 0", "7 at 262144");
  }

  @Test
  void afterARefusedChunkTheRestIsThrownAway() {
    Future<Void> done = run(Duration.ofHours(1));
    body.bytes.handle(Buffer.buffer(new byte[Transfer.CHUNK_BYTES]));
    stored.fail("full");
    body.bytes.handle(Buffer.buffer(new byte[Transfer.CHUNK_BYTES]));
    body.end.handle(null);
    assertThat(done.cause()).hasMessage("full");
    assertThat(body.paused).isFalse();
    assertThat(chunks).hasSize(1);
  }

  @Test
  void aSilentClientIsGivenUp() {
    assertThatThrownBy(run(Duration.ofMillis(10))::await).hasMessage("the upload stalled");
  }

  private Future<Void> run(Duration idleLimit) {
    return new Transfer(
            VERTX,
            body,
            idleLimit,
            (offset, bytes) -> {
              chunks.add(bytes.length() + " at " + offset);
              stored = Promise.promise();
              return stored.future();
            })
        .run();
  }
}
