package org.telepresence.media.ice;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.ice4j.attribute.Attribute;
import org.ice4j.message.MessageFactory;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.config.StunServer;
import org.telepresence.media.rtp.PacketCounters;
import org.telepresence.media.rtp.Times;
import org.telepresence.media.udp.DatagramHandler;
import org.telepresence.media.udp.Destinations;
import org.telepresence.media.udp.NetworkLoop;
import org.telepresence.media.udp.Path;
import org.telepresence.media.udp.UdpPort;

/**
 * Keeps the shared port's public address and TURN allocation alive in the background, for all calls
 * at once. Runs on that port's thread.
 */
final class ServerLink {
  private static final Logger LOG = LoggerFactory.getLogger(ServerLink.class);

  /** Often enough to keep a NAT's mapping open. */
  private static final int ROUND_SECONDS = 15;

  private final StunServer server;
  private final UdpPort port;
  private final NetworkLoop loop;
  private final Destinations destinations;
  private final PacketCounters counters;
  private final DatagramHandler peers;
  private final NetworkLoop.Alarm alarm;

  private @Nullable ServerRequests requests;
  private volatile @Nullable TurnRelay relay;
  private volatile @Nullable InetSocketAddress mapped;
  private volatile boolean stopped;
  private volatile boolean warned;
  private long nextRoundNs = Times.LONG_AGO;

  /** {@code peers} gets what comes through the relay. */
  ServerLink(
      StunServer server,
      UdpPort port,
      NetworkLoop loop,
      Destinations destinations,
      PacketCounters counters,
      DatagramHandler peers) {
    this.server = server;
    this.port = port;
    this.loop = loop;
    this.destinations = destinations;
    this.counters = counters;
    this.peers = peers;
    alarm = loop.alarm(this::poll);
  }

  void start() {
    Thread lookUp = new Thread(this::resolve, "stun-server-lookup");
    lookUp.setDaemon(true);
    lookUp.start();
  }

  void stop() {
    stopped = true;
    loop.execute(
        () -> {
          TurnRelay allocation = relay;
          if (allocation != null && requests != null) {
            allocation.release();
            requests.poll(System.nanoTime());
          }
          alarm.cancel();
        });
  }

  @Nullable InetSocketAddress mappedAddress() {
    return mapped;
  }

  @Nullable TurnRelay relay() {
    return relay;
  }

  /** False if the message is not the server's. */
  boolean receive(StunMessage message, Path from, long nowNs) {
    if (requests == null || !from.equals(requests.path())) {
      return false;
    }
    TurnRelay allocation = relay;
    return message.isResponse()
        ? requests.answer(message)
        : allocation != null && allocation.deliver(message, peers, nowNs);
  }

  private void resolve() {
    try {
      // IPv4 first: that is where NAT is.
      InetAddress host =
          Arrays.stream(InetAddress.getAllByName(server.host()))
              .min(Comparator.comparingInt(address -> address.getAddress().length))
              .orElseThrow();
      Path path = new Path(port, new InetSocketAddress(host, server.port()));
      ServerRequests ready = new ServerRequests(server, path, this::wake);
      loop.execute(() -> connect(ready));
    } catch (UnknownHostException e) {
      warn("cannot be resolved");
      retryLater();
    }
  }

  private void retryLater() {
    if (!stopped) {
      CompletableFuture.delayedExecutor(ROUND_SECONDS, TimeUnit.SECONDS).execute(this::start);
    }
  }

  private void connect(ServerRequests ready) {
    requests = ready;
    nextRoundNs = Times.LONG_AGO;
    if (!server.user().isEmpty()) {
      relay = new TurnRelay(ready, loop, destinations, counters);
    }
    wake();
  }

  private void wake() {
    alarm.ringBy(System.nanoTime());
  }

  private void poll() {
    long nowNs = System.nanoTime();
    if (requests == null) {
      return;
    }
    if (nowNs >= nextRoundNs) {
      nextRoundNs = nowNs + ROUND_SECONDS * Times.SECOND;
      requests.ask(id -> MessageFactory.createBindingRequest(), this::onMapped, this::onSilence);
      TurnRelay allocation = relay;
      if (allocation != null) {
        allocation.maintain(nowNs);
      }
    }
    alarm.ringBy(Math.min(nextRoundNs, requests.poll(nowNs)));
  }

  private void onMapped(StunMessage response) {
    InetSocketAddress seen = response.address(Attribute.XOR_MAPPED_ADDRESS);
    if (seen != null && !seen.equals(mapped)) {
      LOG.info("The STUN server sees the ICE port at {}", seen);
      mapped = seen;
    }
    warned = false;
  }

  /** The name is looked up again, in case the server has moved. */
  private void onSilence(int errorCode) {
    warn(errorCode == 0 ? "does not answer" : "answers with error " + errorCode);
    TurnRelay allocation = relay;
    if (allocation == null || allocation.address() == null) {
      nextRoundNs = Times.NEVER;
      retryLater();
    }
  }

  private void warn(String fault) {
    if (!warned) {
      LOG.warn("stun-server {}:{} {}; calls go on without it", server.host(), server.port(), fault);
    }
    warned = true;
  }
}
