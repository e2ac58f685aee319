package org.telepresence.media.transport;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.TransportPlan;
import org.telepresence.media.udp.LocalAddresses;
import org.telepresence.media.udp.Path;
import org.telepresence.media.udp.Route;
import org.telepresence.media.udp.UdpPort;

/** The route without ICE: the address in the SDP, or the one that the peer sends from. */
final class DirectRoute implements Route {
  private final List<UdpPort> ports;
  private final boolean symmetric;
  private final List<Latch> latches = List.of(new Latch(), new Latch());
  private final AtomicReferenceArray<@Nullable Path> paths = new AtomicReferenceArray<>(2);
  private @Nullable TransportPlan confirmed;
  private boolean sending;

  DirectRoute(List<UdpPort> ports, boolean symmetric) {
    this.ports = ports;
    this.symmetric = symmetric;
  }

  void apply(TransportPlan plan, long nowNs) {
    // Until the ACK, anyone could have named a victim's address. One already confirmed stays so.
    sending = plan.confirmed() || (confirmed != null && confirmed.address().equals(plan.address()));
    if (plan.confirmed()) {
      confirmed = plan;
    }
    InetAddress host = LocalAddresses.literal(plan.address()).orElse(null);
    latches.get(RTP).negotiate(plan.negotiation(), address(host, plan.rtpPort()), nowNs);
    latches.get(RTCP).negotiate(plan.negotiation(), address(host, plan.rtcpPort()), nowNs);
    update(RTP);
    update(RTCP);
  }

  @Override
  public @Nullable Path path(int component) {
    return paths.get(component);
  }

  @Override
  public boolean admits(int component, InetSocketAddress from, long nowNs) {
    return latches.get(component).admits(from, nowNs);
  }

  @Override
  public boolean onValid(int component, InetSocketAddress from, long nowNs) {
    boolean moved = latches.get(component).onValid(from, nowNs);
    if (moved) {
      update(component);
    }
    return moved;
  }

  private void update(int component) {
    InetSocketAddress to = latches.get(component).destination(symmetric);
    UdpPort port = ports.get(Math.min(component, ports.size() - 1));
    paths.set(component, sending && to != null ? new Path(port, to) : null);
  }

  private static @Nullable InetSocketAddress address(@Nullable InetAddress host, int port) {
    return host == null || port <= 0 || port > 0xffff ? null : new InetSocketAddress(host, port);
  }
}
