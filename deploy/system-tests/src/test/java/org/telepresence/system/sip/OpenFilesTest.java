package org.telepresence.system.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.telepresence.system.CappedNode;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Wait;

class OpenFilesTest {
  private static final int LIMIT = 1000;
  private static final int SHARE = 400;

  @Test
  void connectionsAndCallsLeaveANodeFilesOfItsOwn() {
    List<RawSocket> open = new ArrayList<>();
    try (CappedNode node = new CappedNode(Product.configure().rtpPorts(600).openFiles(LIMIT), 256);
        RawCaller caller = RawCaller.from(Ports.LOOPBACK, node.product.port("tcp"))) {
      Product product = node.product;
      for (String source : List.of("127.0.0.2", "127.0.0.3")) {
        double before = connections(product) + node.dropped("too_many_connections");
        for (int i = 0; i < LIMIT / 2; i++) {
          open.add(RawSocket.from(source, product.port("tcp")));
        }
        Wait.until(
            "each to be taken or refused",
            () ->
                connections(product) + node.dropped("too_many_connections") >= before + LIMIT / 2);
        assertThat(connections(product))
            .isEqualTo(source.equals("127.0.0.2") ? 1 + SHARE * 2 / 3 : SHARE);
      }

      // The meeting has two pairs of ports.
      for (int pairs = 2; pairs < SHARE / 2; pairs++) {
        assertThat(caller.call("many", node.offer()).status()).isEqualTo(200);
      }
      assertThat(caller.call("many", node.offer()).startLine()).endsWith("503 No Media Capacity");
      try (RawSocket ops = RawSocket.to(product.port("ops"))) {
        assertThat(ops.write("GET /health/ready HTTP/1.1\r\nHost: h\r\n\r\n").readHead())
            .startsWith("HTTP/1.1 200");
      }
      node.assertUnharmed();
    } finally {
      open.forEach(RawSocket::close);
    }
  }

  private static double connections(Product product) {
    return product.metrics().sum("telepresence_sip_connections");
  }
}
