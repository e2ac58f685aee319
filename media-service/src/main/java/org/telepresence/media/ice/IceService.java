package org.telepresence.media.ice;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.NetworkKeys;
import org.telepresence.common.config.Settings;
import org.telepresence.media.rtp.Drop;
import org.telepresence.media.rtp.Packet;
import org.telepresence.media.rtp.PacketCounters;
import org.telepresence.media.udp.DatagramHandler;
import org.telepresence.media.udp.Destinations;
import org.telepresence.media.udp.LocalAddresses;
import org.telepresence.media.udp.NetworkLoop;
import org.telepresence.media.udp.Outlet;
import org.telepresence.media.udp.Path;
import org.telepresence.media.udp.UdpPort;

/** The node's ICE: the port that WebRTC legs share, and what the STUN server has told of it. */
public final class IceService implements DatagramHandler {
  private final UdpPort shared;
  private final LocalAddresses addresses;
  private final PacketCounters counters;
  private final IceDirectory directory = new IceDirectory();
  private final @Nullable ServerLink server;

  /** {@code loop} is the one that reads the shared port. */
  public IceService(
      Settings settings,
      UdpPort shared,
      NetworkLoop loop,
      LocalAddresses addresses,
      Destinations destinations,
      PacketCounters counters) {
    Ice4j.configure();
    this.shared = shared;
    this.addresses = addresses;
    this.counters = counters;
    server =
        settings
            .get(NetworkKeys.STUN_SERVER)
            .filter(given -> settings.get(NetworkKeys.ICE_STUN_ENABLED))
            .map(given -> new ServerLink(given, shared, loop, destinations, counters, this))
            .orElse(null);
  }

  /** Starts reading the port, and asking the STUN server in the background. */
  public void start() {
    shared.setHandler(this);
    if (server != null) {
      server.start();
    }
  }

  /** Gives back the TURN allocation. */
  public void stop() {
    if (server != null) {
      server.stop();
    }
  }

  public UdpPort sharedPort() {
    return shared;
  }

  /**
   * A route for one transport.
   *
   * @param owner gets the transport's datagrams from the shared port, on that port's thread
   * @param leg runs a task on the leg's thread, and then polls the route
   */
  public IceRoute newRoute(DatagramHandler owner, Executor leg, boolean onSharedPort) {
    return new IceRoute(onSharedPort ? directory : new IceDirectory(), owner, leg);
  }

  /** The candidates that are known now: a call never waits for the STUN server. */
  public IceSockets sockets(List<UdpPort> ports, InetAddress facing) {
    UdpPort first = ports.get(0);
    boolean onSharedPort = first.equals(shared);
    List<InetSocketAddress> mapped = new ArrayList<>();
    addresses.publicAddress().ifPresent(at -> mapped.add(new InetSocketAddress(at, first.port())));
    InetSocketAddress seen = server == null ? null : server.mappedAddress();
    if (seen != null) {
      mapped.add(onSharedPort ? seen : new InetSocketAddress(seen.getAddress(), first.port()));
    }
    TurnRelay relay = onSharedPort && server != null ? server.relay() : null;
    return new IceSockets(ports, addresses, facing, mapped, relay);
  }

  @Override
  public void onDatagram(Packet packet, InetSocketAddress from, Outlet via, long nowNs) {
    DatagramHandler transport;
    if (IceDirectory.isStun(packet)) {
      StunMessage message = StunMessage.parse(packet);
      if (message == null) {
        counters.drop(Drop.MALFORMED_STUN);
        return;
      }
      if (server != null && server.receive(message, new Path(via, from), nowNs)) {
        return;
      }
      transport = directory.find(message, from);
    } else {
      transport = directory.byAddress.get(from);
    }
    if (transport == null) {
      counters.drop(Drop.STRANGER);
    } else {
      transport.onDatagram(packet, from, via, nowNs);
    }
  }
}
