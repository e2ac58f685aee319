package org.telepresence.signaling.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.ServerWebSocket;
import java.util.Arrays;
import org.telepresence.signaling.seat.Rejection;
import org.telepresence.signaling.sip.Drops;
import org.telepresence.signaling.sip.Flow;
import org.telepresence.signaling.sip.Timers;
import org.telepresence.signaling.sip.Transactions;

/** SIP on one WebSocket (RFC 7118): one SIP message to each WebSocket message. */
final class WebSocketFlow extends ConnectionFlow {
  /** Pings keep proxies from closing the socket, and reveal a browser that lost its network. */
  private static final long PING_MS = 15_000;

  private static final long MAX_SILENCE_MS = 3 * PING_MS;
  private static final byte[] PING = "\r\n\r\n".getBytes(UTF_8);

  private final ServerWebSocket socket;
  private final Watch watch;
  private final Transactions transactions;
  private Timers.Scheduled nextPing;

  WebSocketFlow(Ends ends, ServerWebSocket socket, Watch watch, Transactions transactions) {
    super(ends, socket, watch);
    this.socket = socket;
    this.watch = watch;
    this.transactions = transactions;
    this.nextPing = transactions.timers().after(PING_MS, this::ping);
  }

  void start() {
    socket
        .textMessageHandler(text -> onMessage(text.getBytes(UTF_8)))
        .binaryMessageHandler(bytes -> onMessage(bytes.getBytes()))
        .exceptionHandler(this::onFailure)
        .closeHandler(
            closed -> {
              nextPing.cancel();
              closed();
            });
  }

  @Override
  void write(byte[] message) {
    socket.writeTextMessage(new String(message, UTF_8));
  }

  @Override
  public Future<Flow> reach(int port) {
    return isOpen()
        ? Future.succeededFuture(this)
        : Future.failedFuture(new Rejection(480, "Connection Closed"));
  }

  private void onMessage(byte[] bytes) {
    watch.messageEnded();
    if (Arrays.equals(bytes, PING)) {
      send(Arrays.copyOf(PING, 2));
    } else if (!UdpTransport.isKeepAlive(bytes)) {
      transactions.receive(bytes, this);
    }
  }

  /** Vert.x reports a message beyond its limit as an illegal state, and would go on. */
  private void onFailure(Throwable failure) {
    if (failure instanceof IllegalStateException) {
      watch.close(Drops.Reason.TOO_LARGE);
    }
  }

  private void ping() {
    if (watch.silentMs() > MAX_SILENCE_MS) {
      watch.close(Drops.Reason.IDLE_CONNECTION);
    } else {
      socket.writePing(Buffer.buffer());
      nextPing = transactions.timers().after(PING_MS, this::ping);
    }
  }
}
