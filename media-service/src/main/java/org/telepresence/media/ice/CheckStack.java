package org.telepresence.media.ice;

import java.util.Objects;
import org.ice4j.ResponseCollector;
import org.ice4j.StunException;
import org.ice4j.StunMessageEvent;
import org.ice4j.TransportAddress;
import org.ice4j.message.Request;
import org.ice4j.message.Response;
import org.ice4j.stack.RawMessage;
import org.ice4j.stack.RequestListener;
import org.ice4j.stack.StunStack;
import org.ice4j.stack.TransactionID;
import org.jspecify.annotations.Nullable;

/** Stands in for ice4j's own STUN stack, which reads each socket on a thread of its own. */
final class CheckStack extends StunStack {
  /** One of the agent's connectivity or consent checks. */
  record Check(
      Request request,
      byte[] encoded,
      TransportAddress local,
      TransportAddress remote,
      ResponseCollector collector,
      TransactionID id) {}

  /** Carries the agent's messages. Called on ice4j's threads too. */
  interface Carrier {
    void start(Check check);

    void cancel(TransactionID id);

    void respond(byte[] response, TransportAddress local, TransportAddress remote);
  }

  private volatile @Nullable Carrier carrier;
  private volatile @Nullable RequestListener agent;

  void setCarrier(Carrier carrier) {
    this.carrier = carrier;
  }

  /** Hands the agent a check whose credentials have been verified. */
  void deliver(StunMessage check, TransportAddress local, TransportAddress remote) {
    RequestListener listener = agent;
    if (listener != null) {
      listener.processRequest(
          new StunMessageEvent(this, raw(check, local, remote), check.message()));
    }
  }

  static RawMessage raw(StunMessage message, TransportAddress local, TransportAddress remote) {
    return RawMessage.build(message.bytes(), message.bytes().length, remote, local);
  }

  @Override
  public void addRequestListener(RequestListener listener) {
    agent = listener;
  }

  @Override
  public void removeRequestListener(RequestListener listener) {
    agent = null;
  }

  @Override
  public TransactionID sendRequest(
      Request request,
      TransportAddress remote,
      TransportAddress local,
      ResponseCollector collector,
      TransactionID id,
      int firstWaitMs,
      int maxWaitMs,
      int maxRetransmissions) {
    try {
      request.setTransactionID(id.getBytes());
    } catch (StunException e) {
      throw new IllegalArgumentException(e);
    }
    carrier().start(new Check(request, request.encode(this), local, remote, collector, id));
    return id;
  }

  @Override
  public void sendResponse(
      byte[] id, Response response, TransportAddress local, TransportAddress remote)
      throws StunException {
    response.setTransactionID(id);
    carrier().respond(response.encode(this), local, remote);
  }

  @Override
  public void cancelTransaction(@Nullable TransactionID id) {
    if (id != null) {
      carrier().cancel(id);
    }
  }

  private Carrier carrier() {
    return Objects.requireNonNull(carrier);
  }
}
