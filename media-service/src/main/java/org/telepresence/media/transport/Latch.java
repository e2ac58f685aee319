package org.telepresence.media.transport;

import java.net.InetSocketAddress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.telepresence.media.rtp.Times;

/**
 * Symmetric RTP (RFC 7362) for one port. The first valid packet of a negotiation fixes the peer's
 * address; after that only the very address in the SDP can take its place.
 */
final class Latch {
  /** For so long after a new negotiation, packets from the old address may be stragglers. */
  private static final long STRAGGLERS_NS = 2 * Times.SECOND;

  /** With an unchanged SDP, the old address keeps the stream unless it has been silent so long. */
  private static final long SILENCE_NS = 200 * Times.MS;

  private @Nullable InetSocketAddress declared;
  private @Nullable InetSocketAddress source;
  private @Nullable InetSocketAddress former;
  private int negotiation;
  private boolean fixed;
  private long negotiatedNs;
  private long heardNs = Times.LONG_AGO;

  void negotiate(int number, @Nullable InetSocketAddress address, long nowNs) {
    boolean moved = !Objects.equals(address, declared);
    if (number == negotiation && !moved) {
      return;
    }
    negotiation = number;
    negotiatedNs = nowNs;
    fixed = false;
    declared = address;
    if (moved) {
      former = source;
      source = null;
    }
  }

  boolean admits(InetSocketAddress from, long nowNs) {
    return from.equals(source)
        || from.equals(declared)
        || (!fixed && (source == null || nowNs - heardNs > SILENCE_NS));
  }

  /** Takes an admitted, valid packet. Returns whether the peer's address has changed. */
  boolean onValid(InetSocketAddress from, long nowNs) {
    boolean early = nowNs - negotiatedNs < STRAGGLERS_NS;
    if (from.equals(source)) {
      heardNs = nowNs;
      fixed |= !early;
      return false;
    }
    if (early && from.equals(former) && !from.equals(declared)) {
      return false;
    }
    source = from;
    heardNs = nowNs;
    fixed = true;
    return true;
  }

  /** Null while neither the SDP nor a packet has given an address. */
  @Nullable InetSocketAddress destination(boolean symmetric) {
    return symmetric && source != null ? source : declared;
  }
}
