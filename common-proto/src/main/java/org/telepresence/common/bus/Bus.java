package org.telepresence.common.bus;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.eventbus.DeliveryOptions;
import io.vertx.core.eventbus.EventBus;
import io.vertx.core.eventbus.Message;
import io.vertx.core.eventbus.MessageConsumer;
import io.vertx.core.eventbus.ReplyException;
import io.vertx.core.eventbus.ReplyFailure;
import java.time.Duration;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.bus.Refusal.Reason;

/**
 * This node's way onto the event bus. Thread-safe. Handlers run on the Vert.x context that
 * registered them, and a failed request always fails with a {@link Refusal}.
 *
 * <p>On the wire a message is its JSON in a header and optional raw bytes as the body, so that
 * slides and uploads need no Base64.
 */
public final class Bus {
  private static final Logger LOG = LoggerFactory.getLogger(Bus.class);
  private static final String VERSION = "1";
  private static final Duration TIMEOUT = Duration.ofSeconds(5);

  private final EventBus eventBus;
  private final String nodeId;

  public Bus(Vertx vertx, String nodeId) {
    this.eventBus = vertx.eventBus();
    this.nodeId = nodeId;
  }

  public <Q, R> Future<R> request(String node, Command<Q, R> command, Q request) {
    return request(node, command, request, Buffer.buffer(), TIMEOUT);
  }

  public <Q, R> Future<R> request(
      String node, Command<Q, R> command, Q request, Buffer bytes, Duration timeout) {
    return eventBus
        .<Buffer>request(
            command.addressOn(node), bytes, headers(request).setSendTimeout(timeout.toMillis()))
        .map(reply -> decode(reply, command.replyType()))
        .recover(failure -> Future.failedFuture(asRefusal(node, failure)));
  }

  /** Answers a command that is addressed to this node. */
  public <Q, R> MessageConsumer<Buffer> serve(
      Command<Q, R> command, Function<Q, Future<R>> handler) {
    return serveBytes(command, (request, bytes) -> handler.apply(request));
  }

  /** Answers a command that comes with raw bytes. */
  public <Q, R> MessageConsumer<Buffer> serveBytes(
      Command<Q, R> command, BiFunction<Q, Buffer, Future<R>> handler) {
    return eventBus.consumer(
        command.addressOn(nodeId),
        message ->
            Future.succeededFuture()
                .compose(
                    start -> handler.apply(decode(message, command.requestType()), message.body()))
                .onSuccess(reply -> message.reply(Buffer.buffer(), headers(reply)))
                .onFailure(failure -> refuse(command, message, failure)));
  }

  public <T> void publish(Topic<T> topic, T event) {
    eventBus.publish(topic.address(), Buffer.buffer(), headers(event));
  }

  public <T> MessageConsumer<Buffer> subscribe(Topic<T> topic, Consumer<T> handler) {
    return eventBus.consumer(
        topic.address(), message -> handler.accept(decode(message, topic.type())));
  }

  private static DeliveryOptions headers(Object value) {
    return new DeliveryOptions().addHeader("v", VERSION).addHeader("json", Json.encode(value));
  }

  private static <T> T decode(Message<Buffer> message, Class<T> type) {
    String version = message.headers().get("v");
    if (!VERSION.equals(version)) {
      throw new Refusal(Reason.INVALID, "bus version " + version + ", expected " + VERSION);
    }
    return Json.decode(message.headers().get("json"), type);
  }

  private static void refuse(Command<?, ?> command, Message<Buffer> message, Throwable failure) {
    if (!(failure instanceof Refusal)) {
      LOG.error("{} failed", command.name(), failure);
    }
    message.fail(Refusal.reasonOf(failure).ordinal(), String.valueOf(failure.getMessage()));
  }

  private static Refusal asRefusal(String node, Throwable failure) {
    if (failure instanceof Refusal refusal) {
      return refusal;
    }
    if (failure instanceof ReplyException reply
        && reply.failureType() == ReplyFailure.RECIPIENT_FAILURE) {
      Reason[] reasons = Reason.values();
      int code = reply.failureCode();
      return new Refusal(
          code >= 0 && code < reasons.length ? reasons[code] : Reason.INTERNAL,
          String.valueOf(reply.getMessage()));
    }
    return new Refusal(Reason.UNREACHABLE, "node " + node + " does not answer");
  }
}
