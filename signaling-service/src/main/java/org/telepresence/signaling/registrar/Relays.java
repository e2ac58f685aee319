package org.telepresence.signaling.registrar;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.telepresence.common.bus.Command;
import org.telepresence.common.bus.Done;
import org.telepresence.common.config.Transport.Protocol;
import org.telepresence.common.node.Node;
import org.telepresence.signaling.sip.Flow;
import org.telepresence.signaling.sip.Timers;
import org.telepresence.signaling.sip.Transactions;

/**
 * Lets a node call a user who is connected to another. The user's node passes that call's messages
 * between its flow and the bus, since only that flow gets through the user's NAT.
 */
final class Relays {
  private static final Duration TIMEOUT = Duration.ofSeconds(3);

  record Open(String caller, String callId, String key, int port) {}

  record Ends(
      Protocol protocol, String remoteHost, int remotePort, String localHost, int localPort) {}

  record CallRef(String callId) {}

  private static final Command<Open, Ends> OPEN =
      new Command<>("sip.relay-open", Open.class, Ends.class);
  private static final Command<CallRef, Done> MESSAGE =
      new Command<>("sip.relay-message", CallRef.class, Done.class);
  private static final Command<CallRef, Done> CLOSE =
      new Command<>("sip.relay-close", CallRef.class, Done.class);

  /** This node's end of one relay: what it does with a message from, or the loss of, the other. */
  private interface End {
    String otherNode();

    void deliver(byte[] message);

    void close();
  }

  private final Node node;
  private final Transactions transactions;
  private final BiFunction<String, Integer, Future<Flow>> registeredFlows;
  private final Map<String, End> ends = new HashMap<>();

  Relays(
      Node node,
      Transactions transactions,
      BiFunction<String, Integer, Future<Flow>> registeredFlows) {
    this.node = node;
    this.transactions = transactions;
    this.registeredFlows = registeredFlows;
  }

  Future<?> start() {
    Context context = node.vertx().getOrCreateContext();
    node.departures().listen(gone -> context.runOnContext(now -> closeAllWith(gone)));
    return Future.all(
        node.bus().serve(OPEN, this::lend).completion(),
        node.bus().serve(CLOSE, call -> done(() -> close(call.callId))).completion(),
        node.bus()
            .serveBytes(MESSAGE, (call, bytes) -> done(() -> deliver(call.callId, bytes)))
            .completion());
  }

  /** The flow lasts until its holder lets go of it. */
  Future<Flow> open(String home, String key, int port, String callId) {
    return node.bus()
        .request(home, OPEN, new Open(node.id(), callId, key, port))
        .map(
            facts -> {
              Borrowed flow = new Borrowed(home, callId, facts);
              ends.put(callId, flow);
              return flow;
            });
  }

  private Future<Ends> lend(Open request) {
    return registeredFlows
        .apply(request.key, request.port)
        .map(
            flow -> {
              Runnable stopDiverting =
                  transactions.divert(
                      request.callId, bytes -> forward(request.caller, request.callId, bytes));
              Runnable release = flow.hold(() -> closeBothEnds(request.caller, request.callId));
              ends.put(request.callId, new Lent(request.caller, flow, stopDiverting, release));
              return new Ends(
                  flow.protocol(),
                  flow.remoteHost(),
                  flow.remotePort(),
                  flow.localHost(),
                  flow.localPort());
            });
  }

  private void forward(String other, String callId, byte[] message) {
    node.bus().request(other, MESSAGE, new CallRef(callId), Buffer.buffer(message), TIMEOUT);
  }

  private void deliver(String callId, Buffer message) {
    End end = ends.get(callId);
    if (end != null) {
      end.deliver(message.getBytes());
    }
  }

  private void closeBothEnds(String other, String callId) {
    close(callId);
    node.bus().request(other, CLOSE, new CallRef(callId));
  }

  private void close(String callId) {
    End end = ends.remove(callId);
    if (end != null) {
      end.close();
    }
  }

  private void closeAllWith(String goneNode) {
    for (Map.Entry<String, End> entry : List.copyOf(ends.entrySet())) {
      if (entry.getValue().otherNode().equals(goneNode)) {
        close(entry.getKey());
      }
    }
  }

  private static Future<Done> done(Runnable action) {
    action.run();
    return Future.succeededFuture(Done.DONE);
  }

  private record Lent(String otherNode, Flow flow, Runnable stopDiverting, Runnable release)
      implements End {
    @Override
    public void deliver(byte[] message) {
      flow.send(message);
    }

    @Override
    public void close() {
      stopDiverting.run();
      release.run();
    }
  }

  private final class Borrowed implements Flow, End {
    private final String home;
    private final String callId;
    private final Ends facts;
    private Runnable onClose = () -> {};

    Borrowed(String home, String callId, Ends facts) {
      this.home = home;
      this.callId = callId;
      this.facts = facts;
    }

    @Override
    public String otherNode() {
      return home;
    }

    @Override
    public void deliver(byte[] message) {
      transactions.receive(message, this);
    }

    @Override
    public void close() {
      onClose.run();
    }

    @Override
    public void send(byte[] message) {
      forward(home, callId, message);
    }

    @Override
    public Future<Flow> reach(int port) {
      return Future.succeededFuture(this);
    }

    /** The relay stays for as long as a last transaction may need it. */
    @Override
    public Runnable hold(Runnable listener) {
      onClose = listener;
      return () -> {
        onClose = () -> {};
        transactions
            .timers()
            .after(Timers.TRANSACTION_TIMEOUT_MS, () -> closeBothEnds(home, callId));
      };
    }

    @Override
    public Protocol protocol() {
      return facts.protocol;
    }

    @Override
    public String remoteHost() {
      return facts.remoteHost;
    }

    @Override
    public int remotePort() {
      return facts.remotePort;
    }

    @Override
    public String localHost() {
      return facts.localHost;
    }

    @Override
    public int localPort() {
      return facts.localPort;
    }
  }
}
