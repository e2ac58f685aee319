package org.telepresence.media.transport;

import static org.telepresence.media.udp.Route.RTCP;
import static org.telepresence.media.udp.Route.RTP;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.IceParameters;
import org.telepresence.common.media.LocalTransport;
import org.telepresence.common.media.TransportPlan;
import org.telepresence.common.media.TransportRequest;
import org.telepresence.media.ice.IceRoute;
import org.telepresence.media.rtcp.Rtcp;
import org.telepresence.media.rtp.Drop;
import org.telepresence.media.rtp.Packet;
import org.telepresence.media.rtp.Times;
import org.telepresence.media.session.LegContext;
import org.telepresence.media.session.RtpSession;
import org.telepresence.media.session.Wire;
import org.telepresence.media.udp.DatagramHandler;
import org.telepresence.media.udp.LocalAddresses;
import org.telepresence.media.udp.Outlet;
import org.telepresence.media.udp.Path;
import org.telepresence.media.udp.Route;
import org.telepresence.media.udp.UdpPort;

/** One m-line's, or one BUNDLE group's, connection to the peer: from its ports to its session. */
final class Transport implements DatagramHandler, Wire {
  private final NodeNetwork node;
  private final LegThread thread;
  private final boolean onSharedPort;
  private final List<UdpPort> ports;
  private final InetAddress facing;
  private final RtpSession session;
  private final DirectRoute direct;

  /** By component. RTCP has keys of its own only with DTLS and without rtcp-mux. */
  private final List<Protection> protections;

  private @Nullable IceRoute ice;
  private volatile @Nullable Route route;
  private volatile int rtcpComponent;
  private volatile int rtcpKeys;
  private long lastHeardNs = Times.LONG_AGO;
  private long connectingSinceNs = Times.NEVER;
  private boolean mustConnect;
  private @Nullable Path lastDirectPath;

  /** Takes its ports, or throws a refusal. */
  Transport(TransportRequest request, NodeNetwork node, LegThread thread, LegContext context) {
    this.node = node;
    this.thread = thread;
    onSharedPort = request.ice() == TransportRequest.Ice.SHARED_PORT;
    facing = node.addresses().facing(request.peerAddress());
    ports =
        onSharedPort
            ? List.of(node.ice().sharedPort())
            : node.ports().take(!request.rtcpMux(), thread.loop());
    session = new RtpSession(context, this);
    direct = new DirectRoute(ports, node.symmetricRtp());
    protections =
        List.of(
            new Protection(node.dtls(), request.source(), thread, packet -> send(RTP, packet)),
            new Protection(node.dtls(), request.source(), thread, packet -> send(RTCP, packet)));
    if (!onSharedPort) {
      ports.forEach(port -> port.setHandler(this));
    }
  }

  /** The receive path. Returns why the datagram was dropped, or null. */
  private @Nullable Drop receive(Packet packet, InetSocketAddress from, Outlet via, long nowNs) {
    // RFC 7983 section 7: the first byte tells the protocols apart.
    int first = packet.getLength() == 0 ? 0xff : packet.u8(0);
    boolean isDtls = first >= 20 && first <= 63;
    if (first <= 3 && ice != null) {
      thread.pollBy(nowNs);
      return ice.receive(packet, new Path(via, from));
    }
    if (!isDtls && first >> 6 != 2) {
      return Drop.UNKNOWN_PROTOCOL;
    }

    // Only the peer is listened to.
    Route peer = route;
    boolean isRtcp = !isDtls && Rtcp.isRtcp(packet);
    int component = component(via, isRtcp);
    if (peer == null) {
      return Drop.NOT_READY;
    }
    if (!peer.admits(component, from, nowNs)) {
      return Drop.STRANGER;
    }

    // Handshake, or else decrypt and hand over to the streams.

    Drop drop;
    if (isDtls) {
      thread.pollBy(nowNs);
      drop = protections.get(component).onDtls(packet);
    } else {
      drop = protections.get(component == RTCP ? rtcpKeys : RTP).unprotect(packet, isRtcp, nowNs);
      if (drop == null) {
        drop = isRtcp ? session.onRtcp(packet) : session.onRtp(packet, nowNs);
      }
    }

    // What proved valid shows that the peer is alive, and where it is.
    if (drop == null || drop == Drop.NOT_RECEIVING) {
      lastHeardNs = isDtls ? lastHeardNs : nowNs;
      if ((!isRtcp || component == rtcpComponent) && peer.onValid(component, from, nowNs)) {
        thread.pollBy(nowNs);
      }
    }
    return drop;
  }

  @Override
  public void onDatagram(Packet packet, InetSocketAddress from, Outlet via, long nowNs) {
    if (!thread.loop().isCurrent()) {
      // The leg came to the shared port in mid-call, and lives on another thread.
      Packet copy = Packet.copyOf(packet.getBuffer(), 0, packet.getLength());
      thread.execute(() -> onDatagram(copy, from, via, nowNs));
      return;
    }
    try {
      Drop drop = receive(packet, from, via, nowNs);
      if (drop != null) {
        node.counters().drop(drop);
      }
    } catch (RuntimeException bug) {
      thread.onBug(bug);
    }
  }

  @Override
  public boolean isOpen() {
    return path(RTP) != null && protections.get(RTP).isReady();
  }

  @Override
  public void sendRtp(Packet packet) {
    if (protections.get(RTP).protect(packet, false)) {
      send(RTP, packet);
    }
  }

  @Override
  public void sendRtcp(Packet packet) {
    if (protections.get(rtcpKeys).protect(packet, true)) {
      send(rtcpComponent, packet);
    }
  }

  RtpSession session() {
    return session;
  }

  long lastHeardNs() {
    return lastHeardNs;
  }

  /** Whether the ports that it has will do for this request. */
  boolean serves(TransportRequest request) {
    return onSharedPort == (request.ice() == TransportRequest.Ice.SHARED_PORT);
  }

  LocalTransport describe(TransportRequest request) {
    IceParameters offered = null;
    if (request.ice() != TransportRequest.Ice.NONE) {
      if (ice == null) {
        ice = node.ice().newRoute(this, thread, onSharedPort);
      }
      List<UdpPort> used = request.rtcpMux() ? ports.subList(0, 1) : ports;
      offered =
          ice.offer(
              request.iceGeneration(), request.iceControlling(), node.ice().sockets(used, facing));
    }
    return new LocalTransport(
        request.id(),
        LocalAddresses.text(node.addresses().advertised(facing)),
        ports.get(RTP).port(),
        ports.get(request.rtcpMux() ? RTP : ports.size() - 1).port(),
        offered,
        node.dtls().certificate().fingerprint());
  }

  void apply(TransportPlan plan, long nowNs) {
    // If a later offer drops rtcp-mux, one port can still serve both of a plain peer's.
    boolean muxed =
        plan.rtcpMux() || (ports.size() == 1 && (plan.ice() != null || plan.dtls() != null));
    rtcpComponent = muxed ? RTP : RTCP;
    rtcpKeys = muxed || plan.dtls() == null ? RTP : RTCP;
    protections.get(RTP).apply(plan);
    if (rtcpKeys == RTCP) {
      protections.get(RTCP).apply(plan);
    }
    if (ice != null && plan.ice() != null) {
      ice.connect(plan.ice(), muxed ? 1 : 2, nowNs);
      route = ice;
      mustConnect = true;
    } else {
      closeIce();
      direct.apply(plan, nowNs);
      route = direct;
      mustConnect = plan.dtls() != null && plan.confirmed();
    }
  }

  /** Does what is due and returns when to call again. */
  long poll(long nowNs) {
    for (int component = RTP; component <= rtcpKeys; component++) {
      if (path(component) != null) {
        protections.get(component).proceed();
      }
    }
    Path current = direct.path(RTP);
    if (current != null && !current.equals(lastDirectPath)) {
      if (lastDirectPath != null) {
        // The last key frame went elsewhere, as to the private address of a phone behind NAT.
        session.restartPicture();
      }
      lastDirectPath = current;
    }
    connectingSinceNs = mustConnect && !isOpen() ? Math.min(connectingSinceNs, nowNs) : Times.NEVER;
    return Math.min(session.poll(nowNs), ice == null ? Times.NEVER : ice.poll(nowNs));
  }

  /** Why the peer cannot be trusted, or null. */
  @Nullable String distrust() {
    return protections.get(RTP).failure();
  }

  /** Why the peer cannot be reached, or null. */
  @Nullable String outage(long nowNs) {
    if (connectingSinceNs != Times.NEVER && nowNs - connectingSinceNs > node.setupTimeoutNs()) {
      return ice != null && path(RTP) == null ? "ICE timed out" : "DTLS handshake timed out";
    }
    return ice == null ? null : ice.failure(nowNs);
  }

  void close() {
    route = null;
    closeIce();
    protections.forEach(Protection::close);
    if (!onSharedPort) {
      ports.forEach(UdpPort::close);
    }
  }

  private int component(Outlet via, boolean isRtcp) {
    if (ports.size() == 1) {
      return isRtcp ? rtcpComponent : RTP;
    }
    return via.equals(ports.get(RTCP)) ? RTCP : RTP;
  }

  private void closeIce() {
    if (ice != null) {
      ice.close();
      ice = null;
    }
  }

  private @Nullable Path path(int component) {
    Route peer = route;
    return peer == null ? null : peer.path(component);
  }

  private void send(int component, Packet packet) {
    Path path = path(component);
    if (path != null) {
      path.send(packet);
    }
  }
}
