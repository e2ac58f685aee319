package org.telepresence.system.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.telepresence.system.sip.Dialing.dial;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.telepresence.system.peers.Baresip;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Cluster;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Wait;

/** A real softphone is called from another node than its own, and follows a failover. */
@Tag("slow")
class BaresipInAClusterTest {
  @Test
  void plainAndEncryptedCallsOutliveTheirMediaNode() {
    try (Cluster cluster = new Cluster()) {
      List<Product> nodes =
          cluster.start(
              cluster.node("signaling").set("accept-sip-reg", "yes"),
              cluster.node("signaling"),
              cluster.node("media"),
              cluster.node("media"));
      Product home = nodes.get(0);
      try (Phone ann = Phone.named("ann").tone(440).call(home, "10");
          Baresip plain = Baresip.named("p").tone(700).register(home.port("tcp"), "tcp").start();
          Baresip sdes = withSdes().call(home, "udp", "10")) {
        Wait.until(
            "a registration", () -> home.metrics().sum("telepresence_sip_registrations") > 0);
        assertThat(dial(nodes.get(1), "10", "p").join().status()).isEqualTo(201);
        ann.awaitTones(700, 1000);

        nodes.subList(2, 4).stream()
            .filter(node -> node.metrics().sum("telepresence_rtp_ports") > 0)
            .findFirst()
            .orElseThrow()
            .kill();
        ann.call().awaitRequest("INVITE");
        ann.awaitTones(700, 1000);
        for (Baresip phone : List.of(plain, sdes)) {
          phone.awaitTones(440);
        }
      }
    }
  }

  private static Baresip withSdes() {
    return Baresip.named("s").tone(1000).modules("srtp").account(";mediaenc=srtp-mand").start();
  }
}
