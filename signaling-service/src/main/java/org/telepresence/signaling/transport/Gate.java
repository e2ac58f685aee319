package org.telepresence.signaling.transport;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.util.AttributeKey;
import io.vertx.core.net.impl.ConnectionBase;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.SipKeys;
import org.telepresence.signaling.address.Addresses;
import org.telepresence.signaling.address.SourceQuota;
import org.telepresence.signaling.sip.Drops;
import org.telepresence.signaling.sip.Timers;

/** Admits connections of every kind within their limits, and gives each its {@link Watch}. */
final class Gate {
  private static final int MAX_CONNECTIONS = 20_000;
  private static final byte TLS_HANDSHAKE_RECORD = 0x16;
  private static final AttributeKey<Watch> WATCH = AttributeKey.valueOf("telepresence.watch");

  private final SourceQuota quota;
  private final Timers timers;
  private final Drops drops;
  private final long idleMs;

  Gate(Settings settings, Timers timers, Drops drops) {
    this.quota =
        new SourceQuota(
            settings, settings.get(SipKeys.MAX_CONNECTIONS_PER_SOURCE), MAX_CONNECTIONS);
    this.timers = timers;
    this.drops = drops;
    this.idleMs = settings.get(SipKeys.IDLE_TIMEOUT) * 1000L;
  }

  /**
   * Closes the connection and gives null, or counts it until it closes.
   *
   * @param connection a Vert.x socket or HTTP connection; its public face hides the bytes of HTTP
   */
  @Nullable Watch admit(Object connection, Binding binding) {
    Channel channel = ((ConnectionBase) connection).channel();
    String peer =
        channel.remoteAddress() instanceof InetSocketAddress address
            ? Addresses.canonical(address.getAddress().getHostAddress())
            : "";
    if (peer.isEmpty() || !binding.serves(peer)) {
      close(channel);
      return null;
    }
    if (!quota.acquire(peer, 1)) {
      drops.report(
          Drops.Reason.TOO_MANY_CONNECTIONS,
          "refusing connections from {}: see max-connections-per-source and trusted-proxies",
          peer);
      close(channel);
      return null;
    }
    Watch watch = new Watch(timers, drops, idleMs, () -> close(channel));
    channel.attr(WATCH).set(watch);
    channel
        .pipeline()
        .addFirst(
            new ChannelInboundHandlerAdapter() {
              private boolean first = !binding.isSecure();

              @Override
              public void channelRead(ChannelHandlerContext context, Object message) {
                if (first && message instanceof ByteBuf bytes && startsTls(bytes)) {
                  bytes.release();
                  drops.report(
                      Drops.Reason.TLS_ON_PLAIN_PORT,
                      "{} sent TLS to the plain port {}; it needs a tls, wss or https port",
                      peer,
                      binding.describe());
                  close(channel);
                  return;
                }
                first = false;
                watch.bytesCame();
                context.fireChannelRead(message);
              }

              @Override
              public void channelInactive(ChannelHandlerContext context) {
                watch.stop();
                quota.release(peer, 1);
                context.fireChannelInactive();
              }
            });
    return watch;
  }

  /** Null for a connection that was not admitted. */
  static @Nullable Watch watchOf(Object connection) {
    return ((ConnectionBase) connection).channel().attr(WATCH).get();
  }

  int size() {
    return quota.total();
  }

  private static boolean startsTls(ByteBuf bytes) {
    return bytes.isReadable() && bytes.getByte(bytes.readerIndex()) == TLS_HANDSHAKE_RECORD;
  }

  /** At the socket itself: Vert.x would first wait for a peer that no longer reads. */
  @SuppressWarnings("FutureReturnValueIgnored") // channelInactive follows in every case.
  private static void close(Channel channel) {
    if (channel.isOpen()) {
      channel.pipeline().firstContext().close();
    }
  }
}
