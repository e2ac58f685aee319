package org.telepresence.signaling.sdp;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.SipKeys;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.StreamPlan.Kind;
import org.telepresence.common.media.TransportPlan;
import org.telepresence.common.media.TransportRequest;
import org.telepresence.common.media.TransportRequest.Ice;
import org.telepresence.signaling.address.Addresses;
import org.telepresence.signaling.seat.Rejection;

/** Answers one offer: every m-line in its order, with port 0 for what is not used (RFC 3264, 6). */
final class Answerer {
  private static final Set<String> RTP_OVER_UDP =
      Set.of(
          "RTP/AVP", "RTP/AVPF", "RTP/SAVP", "RTP/SAVPF", "UDP/TLS/RTP/SAVP", "UDP/TLS/RTP/SAVPF");

  private final SessionDescription offer;
  private final Terms terms;
  private final Settings settings;
  private final @Nullable Agreement before;
  private final RandomGenerator random;
  private final FormatChoice formats;
  private final Set<Kind> taken = EnumSet.noneOf(Kind.class);
  private @Nullable Link bundle;
  private String refusal = "No Supported Codec";

  Answerer(
      SessionDescription offer, Terms terms, @Nullable Agreement before, RandomGenerator random) {
    this.offer = offer;
    this.terms = terms;
    this.settings = terms.settings();
    this.before = before;
    this.random = random;
    this.formats = new FormatChoice(terms.codecs(), settings);
  }

  List<Line> answer() {
    List<Line> lines = new ArrayList<>();
    for (MediaSection section : offer.sections()) {
      lines.add(Line.facing(section, accept(section, lines.size())));
    }
    if (!taken.contains(Kind.AUDIO) && !taken.contains(Kind.VIDEO)) {
      throw new Rejection(488, refusal);
    }
    return lines;
  }

  private Line.@Nullable Stream accept(MediaSection section, int index) {
    Kind kind = kindOf(section, index);
    if (kind == null
        || taken.contains(kind)
        || !section.enabled()
        || !RTP_OVER_UDP.contains(section.protocol().toUpperCase(Locale.ROOT))) {
      return null;
    }
    if (section.isMulticast()) {
      // A group cannot be answered with an address of our own (RFC 3264, 6.2).
      refusal = "Multicast Not Supported";
      return null;
    }
    boolean video = kind != Kind.AUDIO;
    List<Format> chosen =
        formats.answer(Format.in(section), video ? Codec.Kind.VIDEO : Codec.Kind.AUDIO);
    Link link = chosen.isEmpty() ? null : linkFor(section, index);
    if (link == null) {
      return null;
    }
    taken.add(kind);
    Direction theirs = section.direction();
    return new Line.Stream(
        kind,
        link,
        Direction.of(theirs.receives() && kind != Kind.SLIDES, theirs.sends()),
        chosen,
        RtpFeatures.in(section, chosen.get(0).payloadType(), video, link.isBundle()));
  }

  /** RFC 4796 names the slides; so does coming second. */
  private @Nullable Kind kindOf(MediaSection section, int index) {
    if (section.media().equalsIgnoreCase("audio")) {
      return Kind.AUDIO;
    }
    if (!section.media().equalsIgnoreCase("video")) {
      return null;
    }
    Line.Stream earlier = before == null ? null : before.streamAt(index);
    boolean slides =
        section.attributes().first("content").orElse("").contains("slides")
            || taken.contains(Kind.VIDEO)
            || (earlier != null && earlier.kind() == Kind.SLIDES);
    return slides ? Kind.SLIDES : Kind.VIDEO;
  }

  private @Nullable Link linkFor(MediaSection section, int index) {
    MediaSection tagged = bundleTransport(section);
    if (tagged == null) {
      Line.Stream earlier = before == null ? null : before.streamAt(index);
      return section.port() == 0
          ? null
          : link(section, "m" + index, earlier == null ? null : earlier.link());
    }
    if (bundle == null) {
      Link earlier =
          before == null
              ? null
              : before.local().streams().stream()
                  .map(Line.Stream::link)
                  .filter(Link::isBundle)
                  .findFirst()
                  .orElse(null);
      bundle = link(tagged, Link.BUNDLE_ID, earlier);
    }
    return bundle;
  }

  /** The section whose transport this one shares. BUNDLE is taken only with ICE and rtcp-mux. */
  private @Nullable MediaSection bundleTransport(MediaSection section) {
    if (!settings.get(SipKeys.ICE_ENABLED) || !offer.bundle().contains(section.mid())) {
      return null;
    }
    return Settlement.tagged(offer)
        .filter(tagged -> tagged.hasIce() && tagged.attributes().has("rtcp-mux"))
        .orElse(null);
  }

  private @Nullable Link link(MediaSection peer, String name, @Nullable Link earlier) {
    Optional<Keying> keying =
        Keying.answer(peer, earlier == null ? Keying.PLAIN : earlier.keying(), settings, random);
    if (keying.isEmpty()) {
      refusal = Keying.isSecure(peer.protocol()) ? "Encryption Not Supported" : "SRTP Required";
      return null;
    }
    boolean bundled = name.equals(Link.BUNDLE_ID);
    boolean mux =
        bundled || (settings.get(SipKeys.RTCP_MUX_ENABLED) && peer.attributes().has("rtcp-mux"));
    Ice ice = peer.hasIce() && settings.get(SipKeys.ICE_ENABLED) ? Ice.OWN_PORTS : Ice.NONE;
    ice = bundled ? Ice.SHARED_PORT : ice;
    String peerAddress = peerAddress(peer, ice);
    if (earlier != null && before != null && fits(earlier.request(), ice, mux, peerAddress)) {
      Link kept = new Link(earlier.request(), mux, keying.get());
      TransportPlan plan = before.transport(kept.id()).orElseThrow();
      return Link.restartsIce(peer, plan.ice()) ? kept.withIceRestart() : kept;
    }
    // A transport that changes its nature gets new ports, and so a new name.
    String id = before == null ? name : name + "." + before.negotiation();
    boolean controlling = peer.session().has("ice-lite");
    return new Link(
        new TransportRequest(id, ice, 0, controlling, mux, peerAddress, terms.source()),
        mux,
        keying.get());
  }

  private static boolean fits(TransportRequest reserved, Ice ice, boolean mux, String peerAddress) {
    return reserved.ice() == ice
        && (mux || !reserved.rtcpMux())
        && (ice != Ice.NONE
            || peerAddress.isEmpty()
            || Addresses.isIpv6(reserved.peerAddress()) == Addresses.isIpv6(peerAddress));
  }

  /** The media address, unless ICE will find the path or a NAT hides that address. */
  private String peerAddress(MediaSection peer, Ice ice) {
    String address = peer.usableAddress();
    String source = terms.signalingAddress();
    if (address.isEmpty() || ice == Ice.SHARED_PORT) {
      return Addresses.isIpv6(peer.address()) == Addresses.isIpv6(source) || ice != Ice.NONE
          ? source
          : earlierPeerAddress().orElse(source);
    }
    boolean behindNat =
        Addresses.isPrivate(address)
            && !Addresses.isPrivate(source)
            && Addresses.isIpv6(address) == Addresses.isIpv6(source);
    return behindNat ? source : address;
  }

  private Optional<String> earlierPeerAddress() {
    return Optional.ofNullable(before)
        .flatMap(agreement -> agreement.local().transports().stream().findFirst())
        .map(TransportRequest::peerAddress);
  }
}
