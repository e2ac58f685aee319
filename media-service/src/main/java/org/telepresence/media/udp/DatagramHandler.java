package org.telepresence.media.udp;

import java.net.InetSocketAddress;
import org.telepresence.media.rtp.Packet;

/** Takes datagrams on a network thread. */
public interface DatagramHandler {
  /**
   * The packet may be changed, and is valid only during the call.
   *
   * @param via where it came in, and so where an answer goes out
   */
  void onDatagram(Packet packet, InetSocketAddress from, Outlet via, long nowNs);
}
