package org.telepresence.system.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import org.telepresence.system.process.Io;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Wait;

/** A connection on which a test writes bytes itself, as text in ISO 8859-1. */
record RawSocket(Socket socket) implements AutoCloseable {
  static final int TEXT = 0x01;
  static final int FINAL = 0x80;

  RawSocket {
    Io.run(() -> socket.setSoTimeout((int) Wait.PATIENCE.toMillis()));
    Io.run(() -> socket.setTcpNoDelay(true));
  }

  static RawSocket to(int port) {
    return from(Ports.LOOPBACK, port);
  }

  /** From another loopback address, which the product counts as another source. */
  static RawSocket from(String source, int port) {
    return new RawSocket(
        Io.get(() -> new Socket(Ports.LOOPBACK, port, InetAddress.getByName(source), 0)));
  }

  static String options(String transport) {
    return request("OPTIONS", transport, "");
  }

  static String request(String method, String transport, String sdp) {
    return """
        %1$s sip:10@bridge.invalid SIP/2.0
        Via: SIP/2.0/%2$s raw.invalid;rport;branch=z9hG4bK%3$d
        From: <sip:raw@raw.invalid>;tag=1
        To: <sip:10@bridge.invalid>
        Call-ID: raw%3$d
        CSeq: 1 %1$s
        Contact: <sip:raw@raw.invalid>
        Content-Type: application/sdp
        l: %4$d

        """
            .formatted(method, transport, System.nanoTime(), sdp.length())
            .replace("\n", "\r\n")
        + sdp;
  }

  static String upgrade(String path) {
    return "GET "
        + path
        + " HTTP/1.1\r\nhost: localhost\r\nupgrade: websocket\r\nconnection: Upgrade\r\n"
        + "sec-websocket-key: dGhlIHNhbXBsZSBub25jZQ==\r\nsec-websocket-version: 13\r\n"
        + "sec-websocket-protocol: sip\r\n\r\n";
  }

  RawSocket write(String text) {
    Io.run(() -> socket.getOutputStream().write(text.getBytes(ISO_8859_1)));
    return this;
  }

  /** A WebSocket frame, masked with zeros. */
  RawSocket frame(int firstByte, String payload) {
    ByteBuffer head = ByteBuffer.allocate(8).put((byte) firstByte);
    if (payload.length() < 126) {
      head.put((byte) (0x80 | payload.length()));
    } else {
      head.put((byte) 0xfe).putShort((short) payload.length());
    }
    return write(new String(head.array(), 0, head.position() + 4, ISO_8859_1) + payload);
  }

  /** What came up to and with this text, or up to the end of the connection. */
  String readThrough(String text) {
    StringBuilder read = new StringBuilder();
    try {
      while (read.indexOf(text, read.length() - text.length()) < 0) {
        int next = socket.getInputStream().read();
        if (next < 0) {
          break;
        }
        read.append((char) next);
      }
    } catch (SocketTimeoutException silence) {
      throw new AssertionError("neither " + text + " nor the end came after " + read, silence);
    } catch (IOException reset) {
      return read.toString();
    }
    return read.toString();
  }

  String read(int bytes) {
    return new String(Io.get(() -> socket.getInputStream().readNBytes(bytes)), ISO_8859_1);
  }

  String readHead() {
    return readThrough("\r\n\r\n");
  }

  /** Fails unless the product closes the connection. */
  String readToEnd() {
    return readThrough("what never comes");
  }

  @Override
  public void close() {
    Io.run(socket::close);
  }
}
