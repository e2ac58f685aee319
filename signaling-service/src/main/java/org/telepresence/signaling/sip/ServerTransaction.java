package org.telepresence.signaling.sip;

import gov.nist.javax.sip.SipProviderImpl;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.SIPServerTransactionImpl;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** JAIN-SIP's server transaction, answering on its own flow and never at a Via's {@code maddr}. */
final class ServerTransaction extends SIPServerTransactionImpl {
  private static final long serialVersionUID = 1;

  private final transient Flow flow;
  private final transient Runnable onEnd;
  private byte[] lastSent = new byte[0];

  ServerTransaction(SIPTransactionStack stack, SIPRequest request, Flow flow, Runnable onEnd) {
    super(stack, new FlowChannel(stack, flow));
    this.flow = flow;
    this.onEnd = onEnd;
    setOriginalRequest(request);
    take(request);
  }

  /** The request itself, a repetition of it, or the ACK of a refusal. */
  void take(SIPRequest request) {
    processRequest(request, getMessageChannel());
  }

  void respond(SIPResponse response) {
    try {
      sendMessage(response);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  protected void sendResponse(SIPResponse response) {
    lastSent = Messages.encode(response);
    lastResponse = response;
    flow.send(lastSent);
  }

  @Override
  public void resendLastResponseAsBytes() {
    if (lastSent.length > 0) {
      flow.send(lastSent);
    }
  }

  @Override
  public void cleanUp() {
    onEnd.run();
  }

  @Override
  public @Nullable SipProviderImpl getSipProvider() {
    return null;
  }
}
