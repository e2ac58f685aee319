package org.telepresence.signaling.sip;

import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.config.Settings;
import org.telepresence.common.node.Heap;
import org.telepresence.signaling.limit.Share;
import org.telepresence.signaling.limit.SourceQuota;
import org.telepresence.signaling.seat.Rejection;

/** Matches messages to their transactions (RFC 3261, 17), and hands new requests on. */
public final class Transactions {
  private static final Logger LOG = LoggerFactory.getLogger(Transactions.class);

  private final SipStackImpl stack;
  private final Timers timers;
  private final Drops drops;
  private final Tokens tokens;
  private final Map<String, ServerTransaction> servers = new HashMap<>();
  private final Map<String, ClientTransaction> clients = new HashMap<>();
  private final Map<String, Consumer<byte[]>> diverted = new HashMap<>();
  private final Dispatcher dispatcher = new Dispatcher();
  private final RecentRefusals refusals;
  private final Heap heap;
  private final SourceQuota held;
  private final SourceQuota dialogRoom;

  public Transactions(
      Settings settings, Heap heap, Timers timers, Drops drops, RandomGenerator random) {
    this.heap = heap;
    this.held = SourceQuota.of(settings, heap.bytesFor(Heap.Use.REQUESTS));
    this.dialogRoom = SourceQuota.of(settings, heap.bytesFor(Heap.Use.CALLS));
    this.stack = JainStack.create(timers);
    this.timers = timers;
    this.refusals = new RecentRefusals(timers);
    this.drops = drops;
    this.tokens = new Tokens(random);
  }

  public Dispatcher dispatcher() {
    return dispatcher;
  }

  public Timers timers() {
    return timers;
  }

  public Tokens tokens() {
    return tokens;
  }

  public Heap heap() {
    return heap;
  }

  public Drops drops() {
    return drops;
  }

  /** Whether a new dialog of a source could have a {@link Footprint} of so many bytes. */
  public boolean hasRoomForDialog(String source, int bytes) {
    return dialogRoom.hasRoom(source, bytes);
  }

  /** What requests in progress and dialogs are counted as holding. */
  public long heldBytes() {
    return held.total() + dialogRoom.total();
  }

  public int size() {
    return servers.size() + clients.size();
  }

  /** Passes the messages of one Call-ID on as they are, until the result is run. */
  public Runnable divert(String callId, Consumer<byte[]> sink) {
    diverted.put(callId, sink);
    return () -> diverted.remove(callId);
  }

  /** Takes one whole message from a peer. Never throws. */
  public void receive(byte[] bytes, Flow flow) {
    MessageReader.Result result = MessageReader.read(bytes);
    SIPMessage message = result.message();
    Rejection fault = result.fault();
    try {
      if (fault != null) {
        drops.count(fault.status() == 513 ? Drops.Reason.TOO_LARGE : Drops.Reason.MALFORMED);
        if (message instanceof SIPRequest request && !request.getMethod().equals("ACK")) {
          new Incoming(this, request, flow).refuse(fault);
        }
      } else if (message != null && diverted.containsKey(message.getCallId().getCallId())) {
        diverted.get(message.getCallId().getCallId()).accept(bytes);
      } else if (message instanceof SIPRequest request) {
        onRequest(new Incoming(this, request, flow));
      } else if (message instanceof SIPResponse response) {
        onResponse(response);
      }
    } catch (RuntimeException bug) {
      drops.report(
          Drops.Reason.INTERNAL_ERROR, "cannot handle a message from {}", flow.remoteHost(), bug);
    }
  }

  /**
   * Sends a request until it is answered. The listener also gets each repetition of a 2xx to an
   * INVITE, and 408 if nothing comes.
   *
   * @return gives up on an INVITE whose final answer does not come
   */
  Runnable send(SIPRequest request, Flow flow, Consumer<SIPResponse> listener) {
    Share share = new Share(held, flow.remoteHost());
    // Rosters grow with the bridge, and each member may ask for one and never confirm it.
    int bodyBytes =
        request.getMethod().equals("INVITE") ? 0 : request.getContentLength().getContentLength();
    if (bodyBytes > 0 && !admit(share, 3 * bodyBytes, false, flow)) {
      listener.accept(request.createResponse(503));
      return () -> {};
    }
    String key = clientKey(request);
    // An accepted INVITE stays, so that repeated and forked answers get an ACK (RFC 6026, 7.2).
    long lingerMs = request.getMethod().equals("INVITE") ? Timers.TRANSACTION_TIMEOUT_MS : 1;
    ClientTransaction transaction =
        new ClientTransaction(
            stack,
            request,
            flow,
            response -> {
              if (response.isFinalResponse()) {
                share.close();
              }
              listener.accept(response);
            },
            () -> timers.after(lingerMs, () -> clients.remove(key)));
    clients.put(key, transaction);
    transaction.start();
    return () -> {
      share.close();
      transaction.terminate();
    };
  }

  /** Null if there is no room. */
  @Nullable ServerTransaction begin(Incoming incoming, Flow replyFlow) {
    SIPRequest request = incoming.request();
    Share share = new Share(held, replyFlow.remoteHost());
    if (!admit(share, Messages.weight(request), request.getToTag() != null, replyFlow)) {
      return null;
    }
    String key = serverKey(request, request.getMethod());
    ServerTransaction transaction =
        new ServerTransaction(
            stack, incoming, replyFlow, share, key.length(), ended -> servers.remove(key, ended));
    servers.put(key, transaction);
    return transaction;
  }

  Footprint newFootprint(Flow flow) {
    return new Footprint(new Share(dialogRoom, flow.remoteHost()), drops);
  }

  RecentRefusals refusals() {
    return refusals;
  }

  String tagFor(SIPRequest request) {
    return tokens.sign(serverKey(request, "")).substring(0, 16);
  }

  /** The last quarter is for peers' requests inside dialogs, so that calls can still end. */
  private boolean admit(Share share, int bytes, boolean mayUseReserve, Flow flow) {
    if ((mayUseReserve || !held.isNearlyFull()) && share.resize(bytes)) {
      return true;
    }
    drops.report(
        Drops.Reason.TOO_MANY_TRANSACTIONS,
        "too many SIP requests with {} are in progress",
        flow.remoteHost());
    return false;
  }

  private void onRequest(Incoming incoming) {
    SIPRequest request = incoming.request();
    String method = incoming.method();
    LOG.debug("{} of call {} from {}", method, incoming.callId(), incoming.flow().remoteHost());
    boolean aboutInvite = method.equals("ACK") || method.equals("CANCEL");
    ServerTransaction transaction =
        servers.get(serverKey(request, aboutInvite ? "INVITE" : method));

    if (method.equals("CANCEL")) {
      cancel(incoming, transaction);
    } else if (transaction == null || (method.equals("ACK") && transaction.isTerminated())) {
      if (!incoming.refuseAgain()) {
        dispatcher.dispatch(incoming);
      }
    } else {
      transaction.take(request);
    }
  }

  /** RFC 3261, 9.2. */
  private static void cancel(Incoming cancel, @Nullable ServerTransaction invite) {
    if (invite == null) {
      cancel.respond(481, Dispatcher.NO_SUCH_CALL);
    } else {
      cancel.respond(200, "OK");
      invite.cancel();
    }
  }

  private void onResponse(SIPResponse response) {
    ClientTransaction transaction = clients.get(clientKey(response));
    // A response with more than our own Via was meant for somebody else (8.1.3.3).
    if (transaction == null || response.getViaHeaders().size() > 1) {
      drops.count(Drops.Reason.STRAY_RESPONSE);
    } else {
      transaction.take(response);
    }
  }

  /** Besides the branch (17.2.3), what tells apart the requests of peers that reuse or omit it. */
  private static String serverKey(SIPRequest request, String method) {
    Via via = request.getTopmostVia();
    return String.join(
        " ",
        method,
        via.getBranch(),
        via.getSentBy().toString(),
        String.valueOf(request.getCallId()),
        String.valueOf(request.getCSeq().getSeqNumber()));
  }

  private static String clientKey(SIPMessage message) {
    return message.getCSeq().getMethod() + " " + message.getTopmostVia().getBranch();
  }
}
