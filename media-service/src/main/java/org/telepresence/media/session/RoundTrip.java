package org.telepresence.media.session;

import org.telepresence.media.rtp.Times;

/**
 * A leg's round-trip time. Its streams share it, since one that only receives cannot measure it.
 */
final class RoundTrip {
  private static final long ASSUMED_NS = 100 * Times.MS;

  private volatile long smoothedNs = -1;

  void onSample(long sampleNs) {
    long before = smoothedNs;
    smoothedNs = before < 0 ? sampleNs : (before + sampleNs) / 2;
  }

  /** A usual figure until it is known. */
  long ns() {
    long known = smoothedNs;
    return known < 0 ? ASSUMED_NS : known;
  }

  /** Negative until it is known. */
  double ms() {
    long known = smoothedNs;
    return known < 0 ? -1 : (double) known / Times.MS;
  }
}
