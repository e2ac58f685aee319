package org.telepresence.signaling.sip;

import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import java.text.ParseException;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.text.Text;
import org.telepresence.signaling.address.Addresses;
import org.telepresence.signaling.seat.Rejection;

/**
 * A request that waits for its answer. Until {@link #open} it holds no state and its answer is sent
 * once, so that turning away a scanner costs no memory and reflects no traffic.
 */
public final class Incoming {
  private static final Logger LOG = LoggerFactory.getLogger(Incoming.class);
  private static final int RETRY_AFTER_S = 5;

  private final Transactions transactions;
  private final SIPRequest request;

  private final Flow flow;
  private final boolean behindNat;
  private final Flow replyFlow;
  private @Nullable ServerTransaction transaction;
  private Runnable onCancel = () -> {};
  private boolean answered;

  /** Notes in the Via where the request really came from (RFC 3261, 18.2.1; RFC 3581, 4). */
  Incoming(Transactions transactions, SIPRequest request, Flow flow) {
    this.transactions = transactions;
    this.request = request;

    this.flow = flow;
    Via via = request.getTopmostVia();
    boolean rport = via.hasParameter(Via.RPORT);
    int statedPort = Uris.port(via.getPort(), flow.protocol());
    boolean otherHost = !Addresses.canonical(via.getHost()).equals(flow.remoteHost());
    behindNat =
        (otherHost && Addresses.literal(via.getHost()).isPresent())
            || (rport && !flow.isReliable() && statedPort != flow.remotePort());
    replyFlow = flow.isReliable() || rport || behindNat ? flow : flow.reach(statedPort).result();
    try {
      if (rport || otherHost) {
        via.setReceived(flow.remoteHost());
      }
      if (rport) {
        via.setParameter(Via.RPORT, String.valueOf(flow.remotePort()));
      }
    } catch (ParseException e) {
      throw new IllegalArgumentException(e);
    }
  }

  public SIPRequest request() {
    return request;
  }

  public String method() {
    return request.getMethod();
  }

  /** Empty only in a malformed request. */
  public String callId() {
    return request.getCallId() == null ? "" : Text.oneLine(request.getCallId().getCallId());
  }

  public long sequence() {
    return request.getCSeq().getSeqNumber();
  }

  public Flow flow() {
    return flow;
  }

  /** Whether the sender is not where it believes, so that the ports it names are useless. */
  public boolean isBehindNat() {
    return behindNat;
  }

  public boolean isAnswered() {
    return answered;
  }

  /** Our tag in the answer: the same for each repetition of the request, and for its CANCEL. */
  public String localTag() {
    return Objects.requireNonNullElseGet(request.getToTag(), () -> transactions.tagFor(request));
  }

  /**
   * Starts the transaction, which absorbs repetitions. It must then be given a final answer.
   *
   * @return false if there is no room, and the request has been refused
   */
  public boolean open() {
    if (transaction == null) {
      transaction = transactions.begin(this, replyFlow);
    }
    if (transaction == null) {
      refuse(new Rejection(503, "Too Many Requests In Progress"));
    }
    return transaction != null;
  }

  public void onCancel(Runnable action) {
    onCancel = action;
  }

  public void respond(int status, String reason) {
    respond(status, reason, Content.EMPTY);
  }

  /** Does nothing after a final answer. */
  public void respond(int status, String reason, Content content) {
    if (answered) {
      return;
    }
    answered = status >= 200;
    SIPResponse response = request.createResponse(status, Text.printable(reason));
    if (status > 100 && request.getTo() != null && request.getToTag() == null) {
      response.setToTag(localTag());
    }
    content.addTo(response);
    LOG.debug("{} of call {} gets {} {}", method(), callId(), status, response.getReasonPhrase());
    if (transaction == null) {
      replyFlow.send(Messages.encode(response));
    } else {
      transaction.respond(response);
    }
  }

  /** Answers with a rejection's status. Any other failure is a bug, and gives 500. */
  public void refuse(Throwable failure) {
    if (!(failure instanceof Rejection rejection)) {
      LOG.error("{} of call {} failed", method(), callId(), failure);
      respond(500, "Server Internal Error");
    } else if (rejection.status() == 503) {
      if (mayComeAgain()) {
        transactions.refusals().add(localTag(), reasonOf(failure));
      }
      // Spread out, so that those who were turned away together do not return together.
      int seconds = RETRY_AFTER_S + ThreadLocalRandom.current().nextInt(RETRY_AFTER_S);
      respond(503, reasonOf(failure), Content.EMPTY.with("Retry-After", String.valueOf(seconds)));
    } else if (rejection.status() == 488) {
      // Proxies and gateways may replace a reason phrase (13.3.1.3).
      respond(
          488,
          reasonOf(failure),
          Content.EMPTY.with("Warning", "399 telepresence " + Header.quote(reasonOf(failure))));
    } else {
      respond(rejection.status(), reasonOf(failure));
    }
  }

  /** What may be told about a failure. */
  public static String reasonOf(Throwable failure) {
    return failure instanceof Rejection
        ? Objects.requireNonNullElse(failure.getMessage(), "Refused")
        : "Server Internal Error";
  }

  /** Sends the last answer again, as a 2xx to an INVITE must be until its ACK. */
  public void repeatAnswer() {
    if (transaction != null) {
      transaction.resendLastResponseAsBytes();
    }
  }

  /** Gives the repetition of an INVITE that found no room the same answer. False for all else. */
  boolean refuseAgain() {
    String reason = mayComeAgain() ? transactions.refusals().reasonFor(localTag()) : null;
    if (reason != null) {
      refuse(new Rejection(503, reason));
    }
    return reason != null;
  }

  private boolean mayComeAgain() {
    return transaction == null
        && !flow.isReliable()
        && method().equals("INVITE")
        && request.getToTag() == null;
  }

  void cancel() {
    if (!answered) {
      onCancel.run();
    }
  }
}
