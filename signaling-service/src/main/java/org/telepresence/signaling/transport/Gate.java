package org.telepresence.signaling.transport;

import io.netty.channel.Channel;
import io.netty.util.AttributeKey;
import io.vertx.core.net.impl.ConnectionBase;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.SipKeys;
import org.telepresence.common.node.Heap;
import org.telepresence.common.node.OpenFiles;
import org.telepresence.signaling.address.Addresses;
import org.telepresence.signaling.limit.Share;
import org.telepresence.signaling.limit.SourceQuota;
import org.telepresence.signaling.sip.Drops;
import org.telepresence.signaling.sip.Timers;

/** Admits connections of every kind within their limits, and gives each its {@link Watch}. */
@SuppressWarnings(
    "FutureReturnValueIgnored") // Whatever closes a channel completes its closeFuture.
final class Gate {
  private static final int MAX_CONNECTIONS = 20_000;
  private static final int PLAIN_BYTES = 24 << 10;
  private static final int SECURE_BYTES = 56 << 10;
  private static final AttributeKey<Watch> WATCH = AttributeKey.valueOf("telepresence.watch");

  private final SourceQuota count;
  private final SourceQuota room;
  private final Backlog backlog;
  private final Timers timers;
  private final Drops drops;
  private final long idleMs;

  Gate(Settings settings, Heap heap, Timers timers, Drops drops) {
    long most = Math.min(MAX_CONNECTIONS, OpenFiles.share());
    long perSource = Math.min(settings.get(SipKeys.MAX_CONNECTIONS_PER_SOURCE), most * 2 / 3);
    this.count = new SourceQuota(settings, perSource, most);
    this.room = SourceQuota.of(settings, heap.bytesFor(Heap.Use.CONNECTIONS));
    this.backlog = new Backlog(heap.bytesFor(Heap.Use.BACKLOG));
    this.timers = timers;
    this.drops = drops;
    this.idleMs = settings.get(SipKeys.IDLE_TIMEOUT) * 1000L;
  }

  /** The channel of a Vert.x socket or HTTP connection, whose public face hides it. */
  static Channel channelOf(Object connection) {
    return ((ConnectionBase) connection).channel();
  }

  /** Closes the connection and gives null, or counts it, once, until it closes. */
  @Nullable Watch admit(Channel channel, Binding binding) {
    if (channel.hasAttr(WATCH) || !channel.isOpen()) {
      return channel.attr(WATCH).get();
    }
    String peer =
        channel.remoteAddress() instanceof InetSocketAddress address
            ? Addresses.canonical(address.getAddress().getHostAddress())
            : "";
    if (peer.isEmpty() || !binding.serves(peer)) {
      close(channel);
      return null;
    }
    Share share = new Share(room, peer);
    if (!count.hasRoom(peer) || !share.resize(binding.isSecure() ? SECURE_BYTES : PLAIN_BYTES)) {
      drops.report(
          Drops.Reason.TOO_MANY_CONNECTIONS,
          "refusing connections from {}: see max-connections-per-source, trusted-proxies, the limit on open files and the size of the Java heap",
          peer);
      close(channel);
      return null;
    }
    count.take(peer, 1);
    Watch watch = new Watch(timers, drops, backlog, idleMs, () -> close(channel));
    channel.attr(WATCH).set(watch);
    Meter.install(channel, watch, () -> refuseTls(channel, peer, binding));
    channel
        .closeFuture()
        .addListener(
            closed -> {
              watch.stop();
              share.close();
              count.release(peer, 1);
            });
    return watch;
  }

  /** Null for a connection that was not admitted. */
  static @Nullable Watch watchOf(Object connection) {
    return channelOf(connection).attr(WATCH).get();
  }

  long size() {
    return count.total();
  }

  private void refuseTls(Channel channel, String peer, Binding binding) {
    drops.report(
        Drops.Reason.TLS_ON_PLAIN_PORT,
        "{} sent TLS to the plain port {}; it needs a tls, wss or https port",
        peer,
        binding.describe());
    close(channel);
  }

  /** At the socket itself: Vert.x would first wait for a peer that no longer reads. */
  private static void close(Channel channel) {
    if (channel.isOpen()) {
      channel.pipeline().firstContext().close();
    }
  }
}
