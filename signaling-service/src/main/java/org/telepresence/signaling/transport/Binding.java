package org.telepresence.signaling.transport;

import io.vertx.core.net.SocketAddress;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.StandardProtocolFamily;
import java.net.UnknownHostException;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.telepresence.common.config.Transport;
import org.telepresence.common.config.Transport.Protocol;
import org.telepresence.common.node.StartupException;
import org.telepresence.signaling.address.Addresses;

/**
 * One socket to open.
 *
 * @param host a literal address
 * @param ipVersion 4, 6, or 0 for a wildcard that takes both
 */
record Binding(Protocol protocol, String host, int port, int ipVersion) {
  /** Looks up names, so it blocks. Two lines for the IP versions of one wildcard become one. */
  static List<Binding> resolve(List<Transport> transports) {
    List<Binding> bindings = new ArrayList<>();
    for (Transport transport : transports) {
      Binding next = resolve(transport);
      Binding twin = bindings.stream().filter(next::clashesWith).findFirst().orElse(null);
      if (twin == null) {
        bindings.add(next);
      } else if (twin.protocol == next.protocol && twin.isWildcard() && next.isWildcard()) {
        int version = twin.ipVersion == next.ipVersion ? next.ipVersion : 0;
        bindings.set(bindings.indexOf(twin), wildcard(next.protocol, next.port, version));
      } else if (!twin.equals(next)) {
        throw new StartupException(
            "cannot listen on " + next.describe() + ": " + twin.describe() + " has that port");
      }
    }
    return bindings;
  }

  SocketAddress address() {
    return SocketAddress.inetSocketAddress(port, host);
  }

  boolean isWildcard() {
    return Addresses.isUnspecified(host);
  }

  boolean isSecure() {
    return protocol == Protocol.TLS || protocol == Protocol.WSS || protocol == Protocol.HTTPS;
  }

  /** Java's wildcard sockets take both IP versions, whichever was asked for. */
  boolean serves(String peer) {
    return ipVersion == 0 || Addresses.isIpv6(peer) == (ipVersion == 6);
  }

  /** Whether packets from this socket can get to a peer. */
  boolean reaches(String peer) {
    return serves(peer) && (!Addresses.isLoopback(host) || Addresses.isLoopback(peer));
  }

  Binding withPort(int actual) {
    return new Binding(protocol, host, actual, ipVersion);
  }

  String scheme() {
    return protocol.name().toLowerCase(Locale.ROOT);
  }

  String describe() {
    return scheme() + " " + Addresses.authority(ipVersion == 0 ? "*" : host, port);
  }

  private boolean clashesWith(Binding other) {
    return port != 0
        && port == other.port
        && (protocol == Protocol.UDP) == (other.protocol == Protocol.UDP)
        && (host.equals(other.host) || (isWildcard() && other.isWildcard()));
  }

  private static Binding resolve(Transport transport) {
    int version = transport.ipVersion();
    if (transport.address().equals("*")) {
      return wildcard(transport.protocol(), transport.port(), version);
    }
    String what = transport.protocol().name().toLowerCase(Locale.ROOT) + " " + transport.address();
    try {
      for (InetAddress address : InetAddress.getAllByName(transport.address())) {
        int found = address instanceof Inet6Address ? 6 : 4;
        if (version == 0 || version == found) {
          String host = Addresses.canonical(address.getHostAddress());
          return new Binding(transport.protocol(), host, transport.port(), found);
        }
      }
      throw new StartupException("cannot listen on " + what + ": no IPv" + version + " address");
    } catch (UnknownHostException e) {
      throw StartupException.cannotListen(what, e);
    }
  }

  private static Binding wildcard(Protocol protocol, int port, int version) {
    boolean ipv6 = version == 6 || (version == 0 && hasIpv6());
    return new Binding(protocol, ipv6 ? "::" : "0.0.0.0", port, ipv6 ? version : 4);
  }

  private static boolean hasIpv6() {
    try (DatagramChannel probe = DatagramChannel.open(StandardProtocolFamily.INET6)) {
      return probe.isOpen();
    } catch (IOException | UnsupportedOperationException absent) {
      return false;
    }
  }
}
