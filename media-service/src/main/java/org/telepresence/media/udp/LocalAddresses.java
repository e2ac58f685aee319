package org.telepresence.media.udp;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.InterfaceAddress;
import java.net.NetworkInterface;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.Key;
import org.telepresence.common.config.NetworkKeys;
import org.telepresence.common.config.Settings;
import org.telepresence.common.node.StartupException;

/** This host's addresses, and which of them a given peer is told. Only start-up resolves names. */
public final class LocalAddresses {
  private static final int DISCARD_PORT = 9;
  private static final int MAX_CANDIDATE_ADDRESSES = 6;

  private final InetAddress bindAddress;
  private final Optional<InetAddress> publicAddress;
  private final List<InetAddress> interfaces = new ArrayList<>();
  private final Set<InetAddress> broadcasts = new HashSet<>();

  public LocalAddresses(Settings settings) {
    bindAddress =
        resolve(settings, NetworkKeys.MEDIA_ADDRESS).orElse(new InetSocketAddress(0).getAddress());
    publicAddress = resolve(settings, NetworkKeys.PUBLIC_ADDRESS);
    literal("255.255.255.255").ifPresent(broadcasts::add);
    try {
      for (NetworkInterface device : NetworkInterface.networkInterfaces().toList()) {
        if (device.isUp()) {
          device.getInterfaceAddresses().forEach(this::note);
        }
      }
    } catch (IOException e) {
      throw new StartupException("cannot list the network interfaces: " + e.getMessage(), e);
    }
  }

  /** Parses an IP address. Anything else, such as a name, gives nothing and is never looked up. */
  public static Optional<InetAddress> literal(String text) {
    return Optional.ofNullable(NetUtil.createInetAddressFromIpAddressString(text));
  }

  /** As SDP writes it. */
  public static String text(InetAddress address) {
    return NetUtil.toAddressString(address);
  }

  public static boolean sameVersion(InetAddress one, InetAddress other) {
    return (one instanceof Inet4Address) == (other instanceof Inet4Address);
  }

  public InetAddress bindAddress() {
    return bindAddress;
  }

  public Optional<InetAddress> publicAddress() {
    return publicAddress;
  }

  /** The address of this host that packets to the peer would leave from. */
  public InetAddress facing(String peerAddress) {
    if (!bindAddress.isAnyLocalAddress()) {
      return bindAddress;
    }
    InetAddress routed = literal(peerAddress).map(LocalAddresses::routeTo).orElse(null);
    return routed != null
        ? routed
        : routable()
            .filter(Inet4Address.class::isInstance)
            .findFirst()
            .orElse(InetAddress.getLoopbackAddress());
  }

  /** What SDP says in place of a local address. */
  public InetAddress advertised(InetAddress local) {
    return publicAddress.filter(address -> sameVersion(address, local)).orElse(local);
  }

  /** The addresses for ICE host candidates, starting with the one that faces the peer. */
  public List<InetAddress> candidates(InetAddress facing) {
    return bindAddress.isAnyLocalAddress()
        ? Stream.concat(Stream.of(facing), routable())
            .distinct()
            .limit(MAX_CANDIDATE_ADDRESSES)
            .toList()
        : List.of(bindAddress);
  }

  boolean isOwn(InetAddress address) {
    return address.isLoopbackAddress()
        || interfaces.contains(address)
        || publicAddress.filter(address::equals).isPresent();
  }

  boolean isBroadcast(InetAddress address) {
    return broadcasts.contains(address);
  }

  private Stream<InetAddress> routable() {
    return interfaces.stream().filter(own -> !own.isLoopbackAddress() && !own.isLinkLocalAddress());
  }

  private void note(InterfaceAddress own) {
    interfaces.add(own.getAddress());
    // An interface with a /32 address may name itself as the broadcast address.
    if (own.getBroadcast() != null && !own.getBroadcast().equals(own.getAddress())) {
      broadcasts.add(own.getBroadcast());
    }
  }

  /** Connecting a UDP socket consults the routing table and sends nothing. */
  private static @Nullable InetAddress routeTo(InetAddress peer) {
    try (DatagramSocket probe = new DatagramSocket()) {
      probe.connect(new InetSocketAddress(peer, DISCARD_PORT));
      InetAddress local = probe.getLocalAddress();
      return local.isAnyLocalAddress() ? null : local;
    } catch (IOException | UncheckedIOException e) {
      return null;
    }
  }

  private static Optional<InetAddress> resolve(Settings settings, Key<Optional<String>> key) {
    Optional<String> host = settings.get(key);
    try {
      return host.isEmpty()
          ? Optional.empty()
          : Optional.of(InetAddress.getAllByName(host.get())[0]);
    } catch (UnknownHostException e) {
      throw new StartupException(key.name() + ": cannot resolve " + host.orElseThrow(), e);
    }
  }
}
