package org.telepresence.media.ice;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ice4j.TransportAddress;
import org.jspecify.annotations.Nullable;
import org.telepresence.media.ice.CheckAgent.Base;
import org.telepresence.media.udp.LocalAddresses;
import org.telepresence.media.udp.Outlet;
import org.telepresence.media.udp.Path;
import org.telepresence.media.udp.UdpPort;

/**
 * One transport's ways in and out, as the peer is told them and as the agent knows them. A socket
 * on all addresses is many candidates to the peer, but to the agent one for each IP version: the
 * kernel chooses the source address.
 */
public final class IceSockets {
  private record Entry(int component, Outlet outlet, Base base) {}

  private final Map<TransportAddress, Entry> entries = new LinkedHashMap<>();
  private final List<String> candidates = new ArrayList<>();

  /**
   * @param ports RTP's, then RTCP's if it has one
   * @param mapped where the first port is seen from outside; the others are taken to keep their
   *     distance from it
   */
  IceSockets(
      List<UdpPort> ports,
      LocalAddresses addresses,
      InetAddress facing,
      List<InetSocketAddress> mapped,
      @Nullable TurnRelay relay) {
    for (int component = 0; component < ports.size(); component++) {
      UdpPort port = ports.get(component);
      for (InetAddress bound : versions(addresses.bindAddress())) {
        add(component, port, new InetSocketAddress(bound, port.port()), false);
      }
      List<InetSocketAddress> told = new ArrayList<>();
      for (InetAddress host : addresses.candidates(facing)) {
        tell(told, component, new InetSocketAddress(host, port.port()), "host");
      }
      for (InetSocketAddress outside : mapped) {
        int outsidePort = outside.getPort() + component;
        tell(told, component, new InetSocketAddress(outside.getAddress(), outsidePort), "srflx");
      }
      InetSocketAddress relayed = relay == null ? null : relay.address();
      if (relay != null && relayed != null) {
        add(component, relay, relayed, true);
        tell(told, component, relayed, "relay");
      }
    }
  }

  /** Each the text after {@code a=candidate:}. */
  public List<String> candidates() {
    return List.copyOf(candidates);
  }

  List<Base> bases(int component) {
    return entries.values().stream()
        .filter(entry -> entry.component() == component)
        .map(Entry::base)
        .toList();
  }

  /** The agent's name for where a packet came in. */
  @Nullable TransportAddress local(Path from) {
    return entries.values().stream()
        .filter(entry -> entry.outlet().equals(from.outlet()))
        .map(entry -> entry.base().address())
        .filter(base -> LocalAddresses.sameVersion(base.getAddress(), from.to().getAddress()))
        .findAny()
        .orElse(null);
  }

  Path path(TransportAddress local, TransportAddress remote) {
    return new Path(entry(local).outlet(), StunMessage.plain(remote));
  }

  int component(TransportAddress local) {
    return entry(local).component();
  }

  private Entry entry(TransportAddress local) {
    Entry entry = entries.get(local);
    if (entry == null) {
      throw new IllegalArgumentException("not one of our candidates: " + local);
    }
    return entry;
  }

  private void add(int component, Outlet outlet, InetSocketAddress address, boolean relayed) {
    TransportAddress base = StunMessage.udp(address);
    entries.put(base, new Entry(component, outlet, new Base(base, relayed)));
  }

  private void tell(
      List<InetSocketAddress> told, int component, InetSocketAddress address, String type) {
    if (!told.contains(address)) {
      candidates.add(CandidateLine.local(told.size(), component + 1, address, type).text());
      told.add(address);
    }
  }

  private static List<InetAddress> versions(InetAddress bound) {
    if (!bound.isAnyLocalAddress()) {
      return List.of(bound);
    }
    InetAddress v4 = LocalAddresses.literal("0.0.0.0").orElseThrow();
    return bound instanceof Inet6Address
        ? List.of(v4, bound)
        : List.of(v4, LocalAddresses.literal("::").orElseThrow());
  }
}
