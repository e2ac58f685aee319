package org.telepresence.signaling.sdp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.SipKeys;
import org.telepresence.common.config.SipKeys.SrtpMode;
import org.telepresence.common.config.SipKeys.SrtpType;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.StreamPlan.Kind;
import org.telepresence.common.media.TransportRequest;
import org.telepresence.common.media.TransportRequest.Ice;
import org.telepresence.signaling.seat.Rejection;

/** Makes one offer of the bridge. */
final class Offerer {
  private final Terms terms;
  private final Settings settings;
  private final RandomGenerator random;
  private final FormatChoice formats;
  private final PayloadNumbers numbers;

  Offerer(Terms terms, PayloadNumbers numbers, RandomGenerator random) {
    this.terms = terms;
    this.settings = terms.settings();
    this.random = random;
    this.formats = new FormatChoice(terms.codecs(), settings);
    this.numbers = numbers.copy();
  }

  /** The first offer. A browser gets ICE, BUNDLE and DTLS, unless the settings forbid them. */
  List<Line> first(boolean video, boolean browser) {
    boolean webRtc =
        browser
            && settings.get(SipKeys.ICE_ENABLED)
            && settings.get(SipKeys.SRTP_MODE) != SrtpMode.NONE
            && settings.get(SipKeys.SRTP_TYPE).contains(SrtpType.DTLS);
    List<Line> lines = new ArrayList<>();
    for (Kind kind : video ? List.of(Kind.AUDIO, Kind.VIDEO) : List.of(Kind.AUDIO)) {
      List<Format> offered = formats.offer(codecKind(kind), List.of(), webRtc, numbers);
      if (!offered.isEmpty()) {
        lines.add(newLine(kind, lines.size(), offered, webRtc));
      }
    }
    return usable(lines);
  }

  /**
   * The agreed lines again. Both directions are offered even on hold, since it is for the peer to
   * keep that (RFC 6337, 5.3).
   *
   * @param allCodecs whether a plain SIP peer may pick another codec, as a PBX needs for a transfer
   */
  List<Line> again(Agreement before, boolean allCodecs) {
    return rebuilt(before, allCodecs, link -> link);
  }

  /**
   * The agreed lines on transports of another media node. RFC 4568, 7.1.4 wants a new SDES key
   * here, but some phones go on using the first. New SSRCs keep the key stream from repeating as
   * well.
   */
  List<Line> moved(Agreement before) {
    return rebuilt(before, false, Link::withIceRestart);
  }

  private List<Line> rebuilt(Agreement before, boolean allCodecs, UnaryOperator<Link> change) {
    Map<String, Link> links = new HashMap<>();
    List<Line> lines = new ArrayList<>();
    for (Line line : before.local().lines()) {
      Line.Stream old = line.stream();
      if (old == null) {
        lines.add(line);
        continue;
      }
      Link link =
          links.computeIfAbsent(
              old.link().id(),
              id -> change.apply(old.link().with(old.link().keying().offeredAgain())));
      List<Format> offered = formats.supports(old.formats()) ? old.formats() : List.of();
      if (offered.isEmpty() || (allCodecs && !link.isBundle())) {
        offered = formats.offer(codecKind(old.kind()), offered, link.isBundle(), numbers);
      }
      Line.Stream stream =
          new Line.Stream(old.kind(), link, direction(old.kind()), offered, old.features());
      lines.add(line.with(offered.isEmpty() ? null : stream));
    }
    return usable(lines);
  }

  private Line newLine(Kind kind, int index, List<Format> offered, boolean webRtc) {
    String peer = terms.signalingAddress();
    Link link =
        webRtc
            ? new Link(
                new TransportRequest(
                    Link.BUNDLE_ID, Ice.SHARED_PORT, 0, true, true, peer, terms.source()),
                true,
                Keying.DTLS_OFFER)
            : new Link(
                new TransportRequest("m" + index, Ice.NONE, 0, true, false, peer, terms.source()),
                settings.get(SipKeys.RTCP_MUX_ENABLED),
                Keying.offer(settings, random));
    boolean video = kind == Kind.VIDEO;
    return new Line(
        video ? "video" : "audio",
        webRtc ? Keying.DTLS_PREFIX + "RTP/SAVPF" : Keying.protocol(settings),
        webRtc ? String.valueOf(index) : "",
        String.valueOf(offered.get(0).payloadType()),
        new Line.Stream(kind, link, direction(kind), offered, RtpFeatures.offer(video, webRtc)));
  }

  private static List<Line> usable(List<Line> lines) {
    if (lines.stream().allMatch(line -> line.stream() == null)) {
      throw new Rejection(488, "No Supported Codec");
    }
    return lines;
  }

  private static Direction direction(Kind kind) {
    return kind == Kind.SLIDES ? Direction.RECVONLY : Direction.SENDRECV;
  }

  private static Codec.Kind codecKind(Kind kind) {
    return kind == Kind.AUDIO ? Codec.Kind.AUDIO : Codec.Kind.VIDEO;
  }
}
