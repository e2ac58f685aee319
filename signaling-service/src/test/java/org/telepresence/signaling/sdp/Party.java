package org.telepresence.signaling.sdp;

import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.SipKeys;
import org.telepresence.common.media.LegMedia;
import org.telepresence.common.media.StreamPlan;
import org.telepresence.common.media.TransportPlan;

/** The bridge's side of one call's negotiations. */
final class Party {
  final Negotiator negotiator = new Negotiator(new Random(1));
  private final Terms terms;
  private Proposal proposal;

  Party(Map<String, String> overrides) {
    Settings settings = Settings.defaults().with(overrides);
    terms = new Terms(settings, settings.get(SipKeys.CODECS), "192.0.2.7");
  }

  Party() {
    this(Map.of());
  }

  String answer(String text) {
    SessionDescription offer = SessionDescription.parse(text);
    String answer = propose(given -> negotiator.answer(offer, given));
    negotiator.commit(negotiator.settleOffer(offer, proposal));
    return answer;
  }

  String offer(boolean browser) {
    return propose(given -> negotiator.offer(given, true, browser));
  }

  String propose(Function<Terms, Proposal> maker) {
    proposal = maker.apply(terms);
    return negotiator.describe(
        proposal, Sdps.reserve(proposal.transports(), 30_000), terms.settings());
  }

  Proposal proposal() {
    return proposal;
  }

  void takeAnswer(String text) {
    negotiator.commit(negotiator.settleAnswer(proposal, SessionDescription.parse(text)));
  }

  LegMedia media() {
    return negotiator.current().media();
  }

  StreamPlan audio() {
    return media().stream(StreamPlan.Kind.AUDIO).orElseThrow();
  }

  StreamPlan video() {
    return media().stream(StreamPlan.Kind.VIDEO).orElseThrow();
  }

  TransportPlan transport() {
    return media().transports().get(0);
  }
}
