package org.telepresence.media.session;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.PayloadFormat;
import org.telepresence.common.media.StreamPlan;
import org.telepresence.common.media.StreamPlan.Extension;
import org.telepresence.common.media.StreamPlan.Feedback;
import org.telepresence.common.media.StreamPlan.Kind;

/** Negotiated streams for tests. */
public final class Plans {
  public static final String TRANSPORT = "t";
  public static final PayloadFormat PCMU = new PayloadFormat(0, Codec.PCMU, 8000, Map.of());
  public static final PayloadFormat OPUS = new PayloadFormat(111, Codec.OPUS, 48000, Map.of());
  public static final PayloadFormat VP8 = new PayloadFormat(96, Codec.VP8, 90000, Map.of());
  static final PayloadFormat RTX = new PayloadFormat(97, Codec.RTX, 90000, Map.of("apt", "96"));
  static final PayloadFormat RED = new PayloadFormat(98, Codec.RED, 90000, Map.of());
  static final PayloadFormat ULPFEC = new PayloadFormat(99, Codec.ULPFEC, 90000, Map.of());
  static final int MID_ID = 4;

  /** What a peer can do for its video. */
  public record Abilities(List<PayloadFormat> formats, Set<Feedback> feedback) {
    public static final Abilities BROWSER =
        of(List.of(VP8, RTX), Feedback.NACK, Feedback.PLI, Feedback.REMB, Feedback.TRANSPORT_CC);
    public static final Abilities NACK_WITHOUT_RTX = of(List.of(VP8), Feedback.NACK, Feedback.PLI);
    static final Abilities PLAIN = of(List.of(VP8));

    static Abilities of(List<PayloadFormat> formats, Feedback... feedback) {
      return new Abilities(formats, Set.of(feedback));
    }
  }

  private Plans() {}

  public static StreamPlan audio(int ssrc) {
    return stream(Kind.AUDIO, ssrc, Abilities.of(List.of(PCMU, OPUS)), false, 0);
  }

  public static StreamPlan video(int ssrc, Abilities abilities) {
    return stream(Kind.VIDEO, ssrc, abilities, false, 0);
  }

  public static StreamPlan heldAudio(int ssrc) {
    return stream(Kind.AUDIO, ssrc, Abilities.of(List.of(PCMU)), true, 0);
  }

  static StreamPlan stream(Kind kind, int ssrc, Abilities abilities, boolean held, int maxKbps) {
    return new StreamPlan(
        kind,
        String.valueOf(kind.ordinal()),
        TRANSPORT,
        !held && kind != Kind.SLIDES,
        !held,
        held,
        abilities.formats(),
        abilities.formats(),
        new StreamPlan.Sources("test", ssrc, ssrc + 1, List.of(), Map.of()),
        abilities.feedback(),
        Map.of(Extension.ABS_SEND_TIME, 2, Extension.TRANSPORT_SEQUENCE, 3, Extension.MID, MID_ID),
        0,
        maxKbps);
  }
}
