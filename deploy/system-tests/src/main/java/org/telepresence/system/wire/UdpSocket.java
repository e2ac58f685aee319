package org.telepresence.system.wire;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.DatagramChannel;
import java.util.function.BiConsumer;
import org.telepresence.system.process.Io;
import org.telepresence.system.process.Ports;

/** A UDP socket on loopback, read by the {@link Reactor}. */
public final class UdpSocket implements AutoCloseable {
  /** Used by the reactor's thread alone. */
  private static final ByteBuffer INPUT = ByteBuffer.allocateDirect(65_536);

  private final DatagramChannel channel;
  private final int port;

  /** Binds a port, or any free one for 0. */
  public UdpSocket(int port) {
    channel = Io.get(() -> DatagramChannel.open(StandardProtocolFamily.INET));
    Io.run(
        () ->
            channel.setOption(StandardSocketOptions.SO_RCVBUF, 1 << 21).bind(Ports.loopback(port)));
    this.port = channel.socket().getLocalPort();
  }

  public int port() {
    return port;
  }

  /** Starts reading; each datagram is handed over with its source. */
  public void listen(BiConsumer<byte[], InetSocketAddress> receiver) {
    Reactor.watch(channel, () -> read(receiver));
  }

  private void read(BiConsumer<byte[], InetSocketAddress> receiver) {
    try {
      if (channel.receive(INPUT.clear()) instanceof InetSocketAddress source) {
        byte[] datagram = new byte[INPUT.flip().remaining()];
        INPUT.get(datagram);
        receiver.accept(datagram, source);
      }
    } catch (IOException e) {
      failUnlessClosed(e);
    }
  }

  public void send(byte[] datagram, InetSocketAddress target) {
    if (target.isUnresolved() || !target.getAddress().isLoopbackAddress()) {
      throw new IllegalArgumentException("test traffic stays on loopback, not " + target);
    }
    try {
      channel.send(ByteBuffer.wrap(datagram), target);
    } catch (IOException e) {
      failUnlessClosed(e);
    }
  }

  private static void failUnlessClosed(IOException fault) {
    if (!(fault instanceof ClosedChannelException)) {
      throw new UncheckedIOException(fault);
    }
  }

  @Override
  public void close() {
    Reactor.close(channel);
  }
}
