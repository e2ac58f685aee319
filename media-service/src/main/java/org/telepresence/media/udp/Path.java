package org.telepresence.media.udp;

import java.net.InetSocketAddress;
import org.telepresence.media.rtp.Packet;

/** A peer's address, and the way to it. */
public record Path(Outlet outlet, InetSocketAddress to) {
  public void send(Packet packet) {
    outlet.send(packet, to);
  }
}
