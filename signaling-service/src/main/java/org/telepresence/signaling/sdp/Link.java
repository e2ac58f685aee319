package org.telepresence.signaling.sdp;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.IceParameters;
import org.telepresence.common.media.TransportPlan;
import org.telepresence.common.media.TransportRequest;
import org.telepresence.signaling.address.Addresses;

/**
 * The bridge's side of one transport: an m-line's, or the BUNDLE group's.
 *
 * @param rtcpMux whether we name {@code a=rtcp-mux}
 */
record Link(TransportRequest request, boolean rtcpMux, Keying keying) {
  static final String BUNDLE_ID = "bundle";
  private static final int MAX_CANDIDATES = 32;
  private static final int MAX_ICE_TEXT = 256;

  String id() {
    return request.id();
  }

  boolean isBundle() {
    return request.ice() == TransportRequest.Ice.SHARED_PORT;
  }

  boolean hasIce() {
    return request.ice() != TransportRequest.Ice.NONE;
  }

  Link with(Keying changed) {
    return new Link(request, rtcpMux, changed);
  }

  Link withIceRestart() {
    return new Link(
        new TransportRequest(
            id(),
            request.ice(),
            request.iceGeneration() + 1,
            request.iceControlling(),
            request.rtcpMux(),
            request.peerAddress(),
            request.source()),
        rtcpMux,
        keying);
  }

  /** Both ends together. The keying must have been narrowed to one way. */
  TransportPlan plan(MediaSection peer, int negotiation, boolean confirmed) {
    boolean mux = request.rtcpMux() || (rtcpMux && peer.attributes().has("rtcp-mux"));
    return new TransportPlan(
        id(),
        peer.usableAddress(),
        peer.port(),
        mux ? peer.port() : rtcpPort(peer),
        mux,
        negotiation,
        confirmed,
        hasIce() ? ice(peer) : null,
        sdes(peer),
        keying.setup() == null
            ? null
            : new TransportPlan.Dtls(
                keying.setup() == Keying.Setup.ACTIVE, Keying.fingerprints(peer)));
  }

  /** New credentials restart ICE (RFC 8839, 4.4.1.1.1). */
  static boolean restartsIce(MediaSection offer, @Nullable IceParameters before) {
    IceParameters now = ice(offer);
    return before != null
        && now != null
        && !(Objects.equals(before.ufrag(), now.ufrag())
            && Objects.equals(before.password(), now.password()));
  }

  /** Candidates with a name, such as {@code x.local}, are left to peer-reflexive discovery. */
  private static @Nullable IceParameters ice(MediaSection peer) {
    if (!peer.hasIce()) {
      return null;
    }
    List<String> candidates =
        peer.attributes().allWords("candidate").stream()
            .filter(words -> words.size() >= 8 && Addresses.isUnicast(words.get(4)))
            .map(words -> String.join(" ", words))
            .filter(text -> text.length() <= MAX_ICE_TEXT)
            .limit(MAX_CANDIDATES)
            .toList();
    return new IceParameters(
        peer.firstInherited("ice-ufrag").orElseThrow(),
        peer.firstInherited("ice-pwd").orElseThrow(),
        peer.session().has("ice-lite"),
        candidates);
  }

  private TransportPlan.@Nullable Sdes sdes(MediaSection peer) {
    for (Crypto ours : keying.cryptos()) {
      for (Crypto theirs : Crypto.in(peer)) {
        if (theirs.suite() == ours.suite()) {
          return new TransportPlan.Sdes(ours.suite(), ours.key(), theirs.key());
        }
      }
    }
    return null;
  }

  /** RFC 3605. */
  private static int rtcpPort(MediaSection peer) {
    long stated =
        Attributes.number(Attributes.words(peer.attributes().first("rtcp").orElse("")).get(0));
    return (int) (stated > 0 && stated <= 65535 ? stated : Math.min(65535, peer.port() + 1));
  }
}
