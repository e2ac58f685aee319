package org.telepresence.system.agent;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.function.Consumer;
import org.telepresence.system.process.Io;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Wait;
import org.telepresence.system.wire.Reactor;
import org.telepresence.system.wire.UdpSocket;

/** Carries SIP between an agent and one server. */
sealed interface Connection {
  int localPort();

  void listen(Consumer<String> messages);

  void send(byte[] bytes);

  boolean isOpen();

  void close();

  /** One datagram is one message. */
  record Udp(UdpSocket socket, int serverPort) implements Connection {
    @Override
    public int localPort() {
      return socket.port();
    }

    @Override
    public void listen(Consumer<String> messages) {
      socket.listen((datagram, source) -> messages.accept(new String(datagram, UTF_8)));
    }

    @Override
    public void send(byte[] bytes) {
      socket.send(bytes, Ports.loopback(serverPort));
    }

    @Override
    public boolean isOpen() {
      return true;
    }

    @Override
    public void close() {
      socket.close();
    }
  }

  /** Messages are framed by Content-Length (RFC 3261, 18.3). */
  final class Tcp implements Connection {
    private final SocketChannel channel;
    private final int localPort;
    private final ByteBuffer input = ByteBuffer.allocate(16_384);

    /** One character for each byte. */
    private String pending = "";

    Tcp(int serverPort) {
      channel = Io.get(() -> SocketChannel.open(Ports.loopback(serverPort)));
      Io.run(() -> channel.socket().setTcpNoDelay(true));
      localPort = channel.socket().getLocalPort();
    }

    @Override
    public int localPort() {
      return localPort;
    }

    @Override
    public void listen(Consumer<String> messages) {
      Reactor.watch(channel, () -> read(messages));
    }

    private void read(Consumer<String> messages) {
      try {
        if (channel.read(input.clear()) < 0) {
          close();
        }
      } catch (IOException reset) {
        close();
      }
      pending =
          (pending + new String(input.array(), 0, input.position(), ISO_8859_1)).stripLeading();
      for (int head = pending.indexOf("\r\n\r\n"); head > 0; head = pending.indexOf("\r\n\r\n")) {
        String length = SipMessage.parse(pending.substring(0, head)).header("Content-Length");
        int end = head + 4 + Integer.parseInt(length);
        if (end > pending.length()) {
          return;
        }
        messages.accept(new String(pending.substring(0, end).getBytes(ISO_8859_1), UTF_8));
        pending = pending.substring(end).stripLeading();
      }
    }

    @Override
    public synchronized void send(byte[] bytes) {
      ByteBuffer output = ByteBuffer.wrap(bytes);
      Wait.until("the server to read", () -> write(output));
    }

    private boolean write(ByteBuffer output) {
      try {
        channel.write(output);
        return !output.hasRemaining();
      } catch (IOException closedByServer) {
        close();
        return true;
      }
    }

    @Override
    public boolean isOpen() {
      return channel.isOpen();
    }

    @Override
    public void close() {
      Reactor.close(channel);
    }
  }
}
