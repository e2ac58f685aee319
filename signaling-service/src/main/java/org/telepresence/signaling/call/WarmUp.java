package org.telepresence.signaling.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.parser.StringMsgParser;
import java.security.SecureRandom;
import java.text.ParseException;
import java.util.List;
import org.telepresence.common.config.Settings;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.LocalTransport;
import org.telepresence.signaling.sdp.Negotiator;
import org.telepresence.signaling.sdp.Proposal;
import org.telepresence.signaling.sdp.SessionDescription;
import org.telepresence.signaling.sdp.Terms;

/**
 * Loads the classes of parsing and negotiation, so that the first caller does not wait for them.
 */
public final class WarmUp {
  private static final String HOST = "192.0.2.1";
  private static final String INVITE =
      """
      INVITE sip:1@h SIP/2.0
      Via: SIP/2.0/UDP h;branch=z9hG4bK1
      Max-Forwards: 70
      From: "A" <sip:a@h>;tag=1
      To: <sip:1@h>
      Call-ID: 1
      CSeq: 1 INVITE
      Contact: <sip:a@h>
      Allow: INVITE
      Supported: timer
      Content-Type: application/sdp
      Content-Length: 0

      """;

  private WarmUp() {}

  /** Answers an offer of its own, on any thread. Nothing is sent and nothing is kept. */
  public static String run() throws ParseException {
    Settings settings = Settings.defaults();
    Terms terms = new Terms(settings, Codec.selectable(), HOST);
    Negotiator caller = new Negotiator(new SecureRandom());
    SessionDescription offer =
        SessionDescription.parse(describe(caller, caller.offer(terms, true, false), settings));
    Negotiator bridge = new Negotiator(new SecureRandom());
    Proposal answer = bridge.answer(offer, terms);
    bridge.commit(bridge.settleOffer(offer, answer).confirmed());
    SIPRequest invite =
        (SIPRequest)
            new StringMsgParser().parseSIPMessage(INVITE.getBytes(UTF_8), false, false, null);
    return invite.createResponse(200).encode() + describe(bridge, answer, settings);
  }

  private static String describe(Negotiator negotiator, Proposal proposal, Settings settings) {
    List<LocalTransport> transports =
        proposal.transports().stream()
            .map(each -> new LocalTransport(each.id(), HOST, 9, 9, null, "sha-256 00"))
            .toList();
    return negotiator.describe(proposal, transports, settings);
  }
}
