package org.telepresence.media.udp;

import java.net.InetSocketAddress;
import org.telepresence.media.rtp.Packet;

/** A way out for datagrams: a socket, or a relay. Any thread may send, and none is blocked. */
public interface Outlet {
  void send(Packet packet, InetSocketAddress to);
}
