package org.telepresence.system.wire;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import org.telepresence.system.process.Ports;

/** Forwards UDP between a server's port and whoever last sent to {@link #port}, over two links. */
public final class Relay implements AutoCloseable {
  private final UdpSocket front = new UdpSocket(0);
  private final UdpSocket back = new UdpSocket(0);
  private final Link uplink;
  private final Link downlink;
  private volatile @Nullable InetSocketAddress client;

  public Relay(int serverPort, long seed) {
    uplink = new Link(seed);
    downlink = new Link(~seed);
    InetSocketAddress server = Ports.loopback(serverPort);
    front.listen(
        (datagram, source) -> {
          client = source;
          uplink.carry(datagram, packet -> back.send(packet, server));
        });
    back.listen(
        (datagram, source) -> {
          InetSocketAddress target = client;
          if (target != null) {
            downlink.carry(datagram, packet -> front.send(packet, target));
          }
        });
  }

  public int port() {
    return front.port();
  }

  /** Toward the server. */
  public Link uplink() {
    return uplink;
  }

  /** Toward the client. */
  public Link downlink() {
    return downlink;
  }

  @Override
  public void close() {
    front.close();
    back.close();
  }
}
