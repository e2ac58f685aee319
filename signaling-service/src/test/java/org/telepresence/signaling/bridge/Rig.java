package org.telepresence.signaling.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.telepresence.common.bus.Bus;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.SettingsReader;
import org.telepresence.common.node.Departures;
import org.telepresence.common.node.Heap;
import org.telepresence.common.node.Node;
import org.telepresence.signaling.seat.Caller;
import org.telepresence.signaling.seat.Dialer;
import org.telepresence.signaling.seat.Rejection;

/** Signaling nodes and fake media nodes on one event loop, bus and shared map. */
public final class Rig implements AutoCloseable {
  public final Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
  public final MeterRegistry metrics = new SimpleMeterRegistry();
  public final List<FakeCall> dialed = new CopyOnWriteArrayList<>();
  final Departures departures = new Departures();

  private final Context context = vertx.getOrCreateContext();
  private final Settings settings;
  private final List<Throwable> uncaught = new CopyOnWriteArrayList<>();
  private int callers;

  public Rig(String configuration) {
    SettingsReader reader = new SettingsReader();
    reader.readFile("test.cfg", ("[global]\n" + configuration).getBytes(UTF_8));
    settings = reader.settings();
    context.exceptionHandler(uncaught::add);
  }

  public FakeMediaNode media(String id) {
    return get(() -> new FakeMediaNode(vertx, id));
  }

  Node node(String id) {
    return new Node(
        id,
        vertx,
        new Bus(vertx, id),
        settings,
        metrics,
        line -> {},
        departures,
        Heap.alone(1 << 30));
  }

  /** Needs a media node. Its dialer reaches anybody but "busy". */
  public Conferences signaling(String id) {
    Conferences conferences = new Conferences(node(id));
    Dialer dialer =
        (bridgeId, target, video) ->
            target.equals("busy")
                ? Future.failedFuture(new Rejection(486, "Busy Here"))
                : new FakeCall()
                    .join(conferences, bridgeId, null, FakeCall.caller(target, "", false, true))
                    .onSuccess(dialed::add)
                    .map(call -> call.seat);
    run(() -> conferences.start(dialer));
    eventually(() -> assertThat(conferences.ready()).isTrue());
    return conferences;
  }

  public FakeCall join(Conferences node, String bridgeId, String pin) {
    return join(node, bridgeId, pin, FakeCall.caller("u" + ++callers, "192.0.2.1", false, false));
  }

  FakeCall join(Conferences node, String bridgeId, String pin, Caller caller) {
    return run(() -> new FakeCall().join(node, bridgeId, pin, caller));
  }

  void info(FakeCall call, String action, Object... namesAndValues) {
    JsonObject message = JsonObject.of("action", action);
    for (int i = 0; i < namesAndValues.length; i += 2) {
      message.put((String) namesAndValues[i], namesAndValues[i + 1]);
    }
    run(() -> call.seat.onInfo(message));
  }

  void press(FakeCall call, String keys) {
    act(() -> keys.chars().forEach(key -> call.seat.onDigit((char) key)));
  }

  /** Runs on the signaling context and waits; a failure is thrown as it is. */
  public <T> T run(Supplier<Future<T>> work) {
    Promise<T> result = Promise.promise();
    context.runOnContext(
        now -> Future.succeededFuture().compose(start -> work.get()).onComplete(result));
    try {
      return result
          .future()
          .toCompletionStage()
          .toCompletableFuture()
          .orTimeout(60, TimeUnit.SECONDS)
          .join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  public <T> T get(Supplier<T> value) {
    return run(() -> Future.succeededFuture(value.get()));
  }

  public void act(Runnable action) {
    get(
        () -> {
          action.run();
          return null;
        });
  }

  public static void eventually(ThrowingRunnable assertion) {
    Awaitility.await()
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofSeconds(40))
        .untilAsserted(assertion);
  }

  @Override
  public void close() {
    assertThat(uncaught).isEmpty();
    vertx.close().await();
  }
}
