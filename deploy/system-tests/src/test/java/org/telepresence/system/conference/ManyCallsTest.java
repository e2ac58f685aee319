package org.telepresence.system.conference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.telepresence.system.peers.Sipp;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Usage;
import org.telepresence.system.process.Wait;

class ManyCallsTest {
  @Test
  void after200CallsBySippPortsAndThreadsAreWhereTheyBegan() {
    try (Product product = Product.configure().rtpPorts(500).start()) {
      // Pools of a fixed size start their threads on first use.
      call(product, 30);
      awaitNoCalls(product);
      Usage before = product.usage();

      call(product, 200);

      awaitNoCalls(product);
      await()
          .atMost(Wait.PATIENCE)
          .untilAsserted(
              () -> {
                assertThat(product.usage().sockets()).isLessThanOrEqualTo(before.sockets());
                assertThat(product.usage().threads()).isLessThanOrEqualTo(before.threads());
              });
    }
  }

  private static void call(Product product, int calls) {
    try (Sipp sipp = new Sipp(product, "100", calls, 50, calls, Duration.ofMillis(500))) {
      assertThat(sipp.awaitOutcome()).isEqualTo(new Sipp.Outcome(calls, 0));
    }
  }

  private static void awaitNoCalls(Product product) {
    Wait.until("an empty bridge", () -> product.metrics().sum("telepresence_participants") == 0);
    Wait.until(
        "every RTP port to be free",
        () ->
            IntStream.rangeClosed(product.port("rtp-min"), product.port("rtp-max"))
                .allMatch(Ports::isFree));
  }
}
