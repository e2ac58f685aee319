package org.telepresence.signaling.sdp;

import java.util.HexFormat;
import java.util.random.RandomGenerator;
import org.telepresence.common.media.StreamPlan;

/** The bridge's CNAME and SSRCs toward one caller. */
record LocalSources(String cname, int firstSsrc) {
  private static final int SSRCS = 2 * StreamPlan.Kind.values().length;

  static LocalSources generate(RandomGenerator random) {
    return new LocalSources(HexFormat.of().toHexDigits(random.nextLong()), 0).renewed(random);
  }

  /** The SSRCs stay below 2^31, since some endpoints read them as signed numbers. */
  LocalSources renewed(RandomGenerator random) {
    return new LocalSources(cname, random.nextInt(2, Integer.MAX_VALUE - SSRCS));
  }

  int ssrc(StreamPlan.Kind kind) {
    return firstSsrc + 2 * kind.ordinal();
  }

  int rtxSsrc(StreamPlan.Kind kind) {
    return ssrc(kind) + 1;
  }
}
