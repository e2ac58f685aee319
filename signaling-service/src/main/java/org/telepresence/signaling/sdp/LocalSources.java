package org.telepresence.signaling.sdp;

import java.util.HexFormat;
import java.util.random.RandomGenerator;
import org.telepresence.common.media.StreamPlan;

/** The bridge's CNAME and SSRCs toward one caller. */
record LocalSources(String cname, int firstSsrc) {
  private static final int SSRCS = 2 * StreamPlan.Kind.values().length;

  /** The SSRCs stay well below 2^31, since some endpoints read them as signed numbers. */
  static LocalSources generate(RandomGenerator random) {
    return new LocalSources(
        HexFormat.of().toHexDigits(random.nextLong()), random.nextInt(2, 2_000_000_000));
  }

  /** Counted up, not drawn: under one SRTP key no SSRC may ever start again (RFC 3711, 9.1). */
  LocalSources renewed() {
    return new LocalSources(cname, firstSsrc + SSRCS);
  }

  int ssrc(StreamPlan.Kind kind) {
    return firstSsrc + 2 * kind.ordinal();
  }

  int rtxSsrc(StreamPlan.Kind kind) {
    return ssrc(kind) + 1;
  }
}
