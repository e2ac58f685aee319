package org.telepresence.signaling.sdp;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.Settings;
import org.telepresence.common.media.LocalTransport;
import org.telepresence.signaling.seat.Rejection;

/**
 * The offers and answers of one call. An exchange makes a {@link Proposal}, has its transports
 * reserved, {@link #describe}s it, settles it and {@link #commit}s. Until then the session before
 * it stands, so a refused offer changes nothing. Methods throw {@link Rejection} for unusable SDP.
 */
public final class Negotiator {
  private final RandomGenerator random;
  private final long sessionId;
  private final Set<Integer> usedPayloadTypes = new HashSet<>();
  private final LocalSources firstSources;
  private @Nullable Agreement current;
  private long version;
  private String originAddress = "";
  private String lastWritten = "";

  /** The generator makes SRTP keys, so outside tests it must be a secure one. */
  public Negotiator(RandomGenerator random) {
    this.random = random;
    this.sessionId = random.nextInt(1, Integer.MAX_VALUE);
    this.firstSources = LocalSources.generate(random);
  }

  public Proposal answer(SessionDescription offer, Terms terms) {
    return new Proposal(new Answerer(offer, terms, current, random).answer(), sources());
  }

  /** For a peer that asked for an offer, or that we call. Video matters only the first time. */
  public Proposal offer(Terms terms, boolean video, boolean browser) {
    Offerer offerer = new Offerer(terms, usedPayloadTypes, random);
    return new Proposal(
        current == null ? offerer.first(video, browser) : offerer.again(current, true), sources());
  }

  /** Offers the session as it is, to keep it alive. */
  public Proposal refresh(Terms terms) {
    return new Proposal(
        new Offerer(terms, usedPayloadTypes, random).again(established(), false), sources());
  }

  /** Offers the session from another media node: new SSRCs and ICE credentials. */
  public Proposal move(Terms terms) {
    return new Proposal(
        new Offerer(terms, usedPayloadTypes, random).moved(established()), sources().renewed());
  }

  /** The SDP to send. Its version rises if and only if it differs from the last (RFC 3264, 8). */
  public String describe(Proposal proposal, List<LocalTransport> transports, Settings settings) {
    String text = new SdpWriter(proposal, transports, settings).write();
    if (originAddress.isEmpty()) {
      originAddress = SdpWriter.address(transports.get(0));
    }
    if (!text.equals(lastWritten)) {
      lastWritten = text;
      version++;
    }
    return "v=0\r\no=telepresence "
        + sessionId
        + " "
        + version
        + " "
        + originAddress
        + "\r\n"
        + text;
  }

  /** What follows from our answer to this offer. A new address in it is not yet confirmed. */
  public Agreement settleOffer(SessionDescription offer, Proposal answer) {
    return new Settlement(answer, offer, false, current).settle();
  }

  /** What follows from this answer to our offer. */
  public Agreement settleAnswer(Proposal offer, SessionDescription answer) {
    return new Settlement(offer, answer, true, current).settle();
  }

  public void commit(Agreement agreement) {
    current = agreement;
    // An agreed number keeps its meaning for the whole session (RFC 3264, 8.3.2).
    for (Line.Stream stream : agreement.local().streams()) {
      stream.formats().forEach(format -> usedPayloadTypes.add(format.payloadType()));
    }
  }

  public @Nullable Agreement current() {
    return current;
  }

  private Agreement established() {
    if (current == null) {
      throw new IllegalStateException("no session yet");
    }
    return current;
  }

  private LocalSources sources() {
    return current == null ? firstSources : current.local().sources();
  }
}
