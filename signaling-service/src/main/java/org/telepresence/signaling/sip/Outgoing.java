package org.telepresence.signaling.sip;

import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.sip.SipException;
import org.jspecify.annotations.Nullable;

/** One request of a dialog, sent again with credentials when it is challenged. */
public final class Outgoing {
  /** A proxy and the callee may each ask once. */
  private static final int MAX_CHALLENGES = 2;

  /** Gets every 1xx and 2xx, repeated ones too, before the outcome is known. */
  public interface Listener {
    /** The ACK of a 2xx must repeat the request's credentials (RFC 3261, 22.1). */
    void onProgress(SIPResponse response, Content ackContent);
  }

  private final Dialog dialog;
  private final String method;
  private final Content content;
  private final Listener listener;
  private final Promise<SIPResponse> outcome = Promise.promise();
  private final List<Header> credentials = new ArrayList<>();
  private @Nullable Attempt attempt;
  private boolean cancelled;

  private static final class Attempt {
    final SIPRequest request;
    final Flow flow;
    Runnable abandon = () -> {};
    boolean proceeding;

    Attempt(SIPRequest request, Flow flow) {
      this.request = request;
      this.flow = flow;
    }
  }

  public Outgoing(Dialog dialog, String method, Content content, Listener listener) {
    this.dialog = dialog;
    this.method = method;
    this.content = content;
    this.listener = listener;
  }

  /** Gives the first final response. */
  public Future<SIPResponse> start() {
    send();
    return outcome.future();
  }

  /** Cancels an INVITE as soon as it has had a provisional answer (9.1). */
  public void cancel() {
    if (!cancelled && !outcome.future().isComplete()) {
      cancelled = true;
      if (attempt != null && attempt.proceeding) {
        sendCancel(attempt);
      }
    }
  }

  private void send() {
    dialog
        .path()
        .reach(dialog.target())
        .onSuccess(this::sendOn)
        .onFailure(
            unreachable -> outcome.tryComplete(build(dialog.path().flow()).createResponse(503)));
  }

  private void sendOn(Flow flow) {
    Attempt sent = new Attempt(build(flow), flow);
    attempt = sent;
    sent.abandon =
        dialog.transactions().send(sent.request, flow, response -> onResponse(sent, response));
  }

  private SIPRequest build(Flow flow) {
    return dialog.build(method, dialog.nextSequence(), flow, content.with(credentials));
  }

  private void onResponse(Attempt sent, SIPResponse response) {
    int status = response.getStatusCode();
    if (status < 200 && !sent.proceeding) {
      sent.proceeding = true;
      if (cancelled) {
        sendCancel(sent);
      }
    }
    if (status < 300) {
      listener.onProgress(response, Content.EMPTY.with(credentials));
    }
    if (status >= 200 && !meetChallenge(sent, response)) {
      outcome.tryComplete(response);
    }
  }

  private boolean meetChallenge(Attempt sent, SIPResponse response) {
    Digest digest = dialog.credentials();
    int status = response.getStatusCode();
    if (digest == null
        || cancelled
        || (status != 401 && status != 407)
        || credentials.size() == MAX_CHALLENGES) {
      return false;
    }
    Optional<Header> answer =
        digest
            .answer(
                response,
                sent.request.getRequestURI().toString(),
                dialog.transactions().tokens().next())
            .filter(
                header -> credentials.stream().noneMatch(old -> old.name().equals(header.name())));
    answer.ifPresent(
        header -> {
          credentials.add(header);
          send();
        });
    return answer.isPresent();
  }

  private void sendCancel(Attempt sent) {
    Transactions transactions = dialog.transactions();
    try {
      transactions.send(sent.request.createCancelRequest(), sent.flow, response -> {});
    } catch (SipException notAnInvite) {
      throw new IllegalStateException(notAnInvite);
    }
    transactions
        .timers()
        .after(
            Timers.TRANSACTION_TIMEOUT_MS,
            () -> {
              sent.abandon.run();
              outcome.tryComplete(sent.request.createResponse(408));
            });
  }
}
