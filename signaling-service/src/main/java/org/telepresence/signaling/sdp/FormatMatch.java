package org.telepresence.signaling.sdp;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.PayloadFormat;

/**
 * The formats that both sides of an m-line name, paired by meaning: the numbers may differ, and
 * each side's are the ones that it receives (RFC 3264, 5.1).
 *
 * @param pairs the codec to send first, then its companions, then other common codecs
 */
record FormatMatch(List<Pair> pairs) {
  /** One format in our words and in the peer's. */
  record Pair(Format ours, Format theirs) {}

  /** Null without a common codec. The answer's order decides which is sent. */
  static @Nullable FormatMatch between(List<Format> ours, List<Format> theirs, boolean weOffered) {
    List<Pair> codecs = new ArrayList<>();
    for (Format answered : weOffered ? theirs : ours) {
      if (!answered.isCompanion()) {
        counterpart(answered, weOffered ? ours : theirs)
            .map(offered -> weOffered ? new Pair(offered, answered) : new Pair(answered, offered))
            .filter(pair -> codecs.stream().noneMatch(each -> each.ours.equals(pair.ours)))
            .ifPresent(codecs::add);
      }
    }
    if (codecs.isEmpty()) {
      return null;
    }
    List<Pair> pairs = new ArrayList<>(codecs.subList(0, 1));
    for (Format companion : FormatChoice.withCompanions(codecs.get(0).theirs, theirs)) {
      if (companion.isCompanion() && companion.codec() != Codec.RTX) {
        counterpart(companion, ours).ifPresent(own -> pairs.add(new Pair(own, companion)));
      }
    }
    pairs.addAll(codecs.subList(1, codecs.size()));
    List<Pair> withRtx = new ArrayList<>();
    for (Pair original : pairs) {
      withRtx.add(original);
      FormatChoice.rtxOf(original.ours, ours)
          .flatMap(own -> FormatChoice.rtxOf(original.theirs, theirs).map(t -> new Pair(own, t)))
          .ifPresent(withRtx::add);
    }
    return new FormatMatch(withRtx);
  }

  int sendPayloadType() {
    return pairs.get(0).theirs.payloadType();
  }

  List<Format> ours() {
    return pairs.stream().map(Pair::ours).toList();
  }

  List<PayloadFormat> send() {
    return pairs.stream().map(pair -> pair.theirs.toPayloadFormat()).toList();
  }

  /** A companion's parameters name payload types, so they are ours here. */
  List<PayloadFormat> receive() {
    return pairs.stream()
        .map(pair -> pair.ours.isCompanion() ? pair.ours : pair.ours.withFmtp(pair.theirs.fmtp()))
        .map(Format::toPayloadFormat)
        .toList();
  }

  /**
   * The same number where it fits; some answerers also drop the parameters that tell codecs apart.
   */
  private static Optional<Format> counterpart(Format format, List<Format> others) {
    List<Format> alike = others.stream().filter(format::sameEncoding).toList();
    return alike.stream()
        .filter(other -> other.payloadType() == format.payloadType())
        .findFirst()
        .or(() -> alike.stream().findFirst())
        .or(() -> others.stream().filter(other -> isBare(format, other)).findFirst());
  }

  private static boolean isBare(Format format, Format other) {
    return format.payloadType() == other.payloadType()
        && format.codec().encodingName().equals("H264")
        && other.codec().encodingName().equals("H264");
  }
}
