package org.telepresence.signaling.transport;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import io.vertx.core.net.ConnectOptions;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetClientOptions;
import io.vertx.core.net.NetSocket;
import io.vertx.core.net.SocketAddress;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.Transport.Protocol;
import org.telepresence.signaling.address.Addresses;
import org.telepresence.signaling.seat.Rejection;
import org.telepresence.signaling.sip.Flow;
import org.telepresence.signaling.sip.Transactions;

/**
 * Makes the flows of TCP and TLS connections, and opens flows of our own. Those need a listener of
 * the same protocol, because that is where our Contact sends the peer.
 */
final class Connector implements Flow.Opener {
  private static final int CONNECT_TIMEOUT_MS = 10_000;

  /** A firewall that lets only UDP through does not refuse TCP; it stays silent. */
  private static final int DETOUR_TIMEOUT_MS = 1000;

  private final Vertx vertx;

  /** Of their own, so that a silent name server does not hold up the cluster's workers. */
  private final WorkerExecutor lookUps;

  private final Gate gate;
  private final Transactions transactions;
  private final OwnAddresses addresses;
  private final List<UdpTransport> udp = new ArrayList<>();
  private final List<Binding> streams = new ArrayList<>();
  private final Map<Protocol, NetClient> clients = new EnumMap<>(Protocol.class);

  Connector(Vertx vertx, Gate gate, Transactions transactions, OwnAddresses addresses) {
    this.vertx = vertx;
    this.lookUps = vertx.createSharedWorkerExecutor("dns", 4);
    this.gate = gate;
    this.transactions = transactions;
    this.addresses = addresses;
  }

  void add(UdpTransport transport) {
    udp.add(transport);
  }

  void add(Binding listener, @Nullable Tls tls) {
    streams.add(listener);
    NetClientOptions options = new NetClientOptions();
    options.setTcpKeepAlive(true);
    clients.computeIfAbsent(
        listener.protocol(),
        protocol ->
            vertx.createNetClient(
                tls != null && listener.isSecure() ? tls.forClient(options) : options));
  }

  /** Null if the connection was not admitted. */
  @Nullable Flow adopt(NetSocket socket, Binding listener, int localPort) {
    Watch watch = gate.admit(Gate.channelOf(socket), listener);
    if (watch == null) {
      return null;
    }
    String peer = Addresses.canonical(socket.remoteAddress().hostAddress());
    String local = Addresses.canonical(socket.localAddress().hostAddress());
    ConnectionFlow.Ends ends =
        new ConnectionFlow.Ends(
            listener.protocol(),
            peer,
            socket.remoteAddress().port(),
            addresses.toward(peer, local),
            localPort);
    return new TcpFlow(ends, socket, watch, transactions, this);
  }

  @Override
  public Future<Flow> open(Protocol protocol, String host, int port) {
    return resolve(host)
        .compose(
            candidates -> {
              for (String address : candidates) {
                Future<Flow> flow = openAt(protocol, host, address, port, CONNECT_TIMEOUT_MS);
                if (flow != null) {
                  return flow;
                }
              }
              return Future.failedFuture(
                  new Rejection(503, "No " + protocol + " Transport Reaches That Address"));
            });
  }

  Future<Flow> insteadOfUdp(String address, int port) {
    Future<Flow> flow = openAt(Protocol.TCP, address, address, port, DETOUR_TIMEOUT_MS);
    return flow != null ? flow : Future.failedFuture("no tcp transport");
  }

  private @Nullable Future<Flow> openAt(
      Protocol protocol, String host, String address, int port, int timeoutMs) {
    if (protocol == Protocol.UDP) {
      return udp.stream()
          .filter(transport -> transport.reaches(address))
          .findFirst()
          .map(transport -> Future.succeededFuture(transport.flowTo(address, port)))
          .orElse(null);
    }
    NetClient client = clients.get(protocol);
    for (Binding listener : streams) {
      if (client != null && listener.protocol() == protocol && listener.reaches(address)) {
        ConnectOptions options =
            new ConnectOptions()
                .setRemoteAddress(SocketAddress.inetSocketAddress(port, address))
                .setHost(host)
                .setPort(port)
                .setTimeout(timeoutMs)
                .setSsl(listener.isSecure());
        return client
            .connect(options)
            .recover(failure -> Future.failedFuture(unreachable(failure)))
            .map(socket -> adopt(socket, listener, listener.port()))
            .compose(Connector::admitted);
      }
    }
    return null;
  }

  private static Future<Flow> admitted(@Nullable Flow flow) {
    return flow == null
        ? Future.failedFuture(new Rejection(503, "Too Many Connections"))
        : Future.succeededFuture(flow);
  }

  private static Rejection unreachable(Throwable failure) {
    return new Rejection(503, failure instanceof SSLException ? "TLS Failed" : "Cannot Connect");
  }

  private Future<List<String>> resolve(String host) {
    Future<List<String>> found =
        Addresses.literal(host).isPresent()
            ? Future.succeededFuture(List.of(host))
            : lookUps.executeBlocking(
                () ->
                    Arrays.stream(InetAddress.getAllByName(host))
                        .map(InetAddress::getHostAddress)
                        .toList(),
                false);
    return found
        .recover(failure -> Future.failedFuture(new Rejection(404, "Unknown Host")))
        .map(all -> all.stream().filter(Addresses::isUnicast).map(Addresses::canonical).toList());
  }
}
