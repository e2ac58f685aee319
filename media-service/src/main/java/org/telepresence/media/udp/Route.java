package org.telepresence.media.udp;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * Knows who a transport's peer is: whom to listen to, and where to send. Component 0 carries RTP
 * and, with rtcp-mux, RTCP; otherwise component 1 carries that.
 */
public interface Route {
  int RTP = 0;
  int RTCP = 1;

  /** Null until the peer has shown that it wants our packets. Any thread may call. */
  @Nullable Path path(int component);

  /** Whether a packet from there is worth looking at. */
  boolean admits(int component, InetSocketAddress from, long nowNs);

  /** An admitted packet has proved valid. Returns whether that has moved the peer. */
  boolean onValid(int component, InetSocketAddress from, long nowNs);
}
