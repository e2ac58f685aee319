package org.telepresence.signaling.transport;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.DatagramChannel;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.telepresence.signaling.address.Addresses;

/** Which of our addresses a peer is told, in Via and Contact. */
final class OwnAddresses {
  private static final int MAX_CACHED = 1024;
  private static final int ANY_PORT = 9;

  private final Optional<String> publicAddress;
  private final Map<String, String> routes = new HashMap<>();

  OwnAddresses(Optional<String> publicAddress) {
    this.publicAddress = publicAddress;
  }

  /** For a socket whose own address is {@code local}, which may be a wildcard. */
  String toward(String peer, String local) {
    if (publicAddress.isPresent()
        && !Addresses.isLoopback(peer)
        && Addresses.isIpv6(publicAddress.get()) == Addresses.isIpv6(peer)) {
      return publicAddress.get();
    }
    if (!Addresses.isUnspecified(local)) {
      return local;
    }
    if (routes.size() >= MAX_CACHED) {
      routes.clear();
    }
    return routes.computeIfAbsent(peer, OwnAddresses::route);
  }

  /** Connecting a UDP socket asks the routing table, and sends nothing. */
  private static String route(String peer) {
    try (DatagramChannel probe = DatagramChannel.open()) {
      probe.connect(new InetSocketAddress(Addresses.literal(peer).orElseThrow(), ANY_PORT));
      return Addresses.canonical(
          ((InetSocketAddress) probe.getLocalAddress()).getAddress().getHostAddress());
    } catch (IOException noRoute) {
      return Addresses.isIpv6(peer) ? "::1" : "127.0.0.1";
    }
  }
}
