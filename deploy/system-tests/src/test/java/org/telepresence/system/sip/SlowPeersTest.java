package org.telepresence.system.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.telepresence.system.CappedNode;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Wait;

/** The limits on time, at their full length. None may end a connection early. */
@Tag("slow")
class SlowPeersTest {
  private static final int PONG = 0x0a;
  private static final String PING = "\u0089\0";

  @Test
  void aPeerHas10SecondsForAHandshakeOrMessageAndAWebSocket45OfSilence() {
    try (CappedNode node = new CappedNode(Product.configure())) {
      Product product = node.product;
      String options = RawSocket.options("TCP");
      long startNs = System.nanoTime();
      try (RawSocket silent = webSocket(product);
          RawSocket alive = webSocket(product);
          RawSocket tls = RawSocket.to(product.port("tls"));
          RawSocket wss = RawSocket.to(product.port("wss")).write("\u0016\3\1");
          RawSocket https = RawSocket.to(product.port("https"));
          RawSocket http = RawSocket.to(product.port("http")).write("GET / HT");
          RawSocket tcp = RawSocket.to(product.port("tcp")).write(options.substring(0, 20));
          RawSocket inTime = RawSocket.to(product.port("tcp")).write(options.substring(0, 20))) {
        Wait.pass(Duration.ofSeconds(6));
        assertThat(inTime.write(options.substring(20)).readHead()).startsWith("SIP/2.0 200");
        assertThat(node.dropped("tls_handshake") + node.dropped("slow_sender")).isZero();
        List.of(tls, wss, https, http, tcp).forEach(RawSocket::readToEnd);
        assertThat(secondsSince(startNs)).isGreaterThanOrEqualTo(10);
        Wait.until(
            "the counts",
            () -> node.dropped("tls_handshake") == 3 && node.dropped("slow_sender") == 2);

        for (int pings = 0; pings < 2; pings++) {
          assertThat(alive.readThrough(PING)).isEqualTo(PING);
          alive.frame(RawSocket.FINAL | PONG, "");
        }
        assertThat(silent.readToEnd()).startsWith(PING + PING);
        assertThat(secondsSince(startNs)).isGreaterThanOrEqualTo(45);
        assertThat(node.dropped("idle_connection")).isEqualTo(1);
        assertThat(
                alive.frame(RawSocket.FINAL | RawSocket.TEXT, RawSocket.options("WS")).readHead())
            .contains("SIP/2.0 200");
      }
      node.assertUnharmed();
    }
  }

  private static RawSocket webSocket(Product product) {
    RawSocket socket = RawSocket.to(product.port("ws"));
    assertThat(socket.write(RawSocket.upgrade("/")).readHead()).startsWith("HTTP/1.1 101");
    return socket;
  }

  private static long secondsSince(long startNs) {
    return Duration.ofNanos(System.nanoTime() - startNs).toSeconds();
  }
}
