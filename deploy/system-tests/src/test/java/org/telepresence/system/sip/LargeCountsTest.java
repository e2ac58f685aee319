package org.telepresence.system.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.telepresence.system.sip.RawCaller.compose;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.telepresence.system.CappedNode;
import org.telepresence.system.agent.SipMessage;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Product;

/** The counts that a heap of 128 MiB does not reach. */
@Tag("slow")
class LargeCountsTest {
  @AutoClose private static CappedNode node;

  @BeforeAll
  static void start() {
    node =
        new CappedNode(
            Product.configure()
                .set("accept-sip-reg", "yes")
                .set("max-calls-per-source", 2000)
                .rtpPorts(2100),
            512);
  }

  @Test
  void aThousandCallsMayWaitForTheirAck() {
    try (RawCaller caller = RawCaller.from("127.0.0.2", node.product.port("tcp"))) {
      SipMessage last = null;
      for (int i = 0; i < 1000; i++) {
        last = caller.ask(compose("INVITE", "waiting" + i, node.offer()));
        assertThat(last.status()).isEqualTo(200);
      }
      assertThat(caller.call("more", node.offer()).startLine()).endsWith("503 Too Many Calls");
      caller.socket().write(RawCaller.inCall(last, "ACK", 1, "application/sdp", ""));
      assertThat(caller.call("more", node.offer()).status()).isEqualTo(200);
    }
    node.assertUnharmed();
  }

  @Test
  void aSourceMayHaveAThousandRegistrationsAndAUserEight() {
    try (RawCaller caller = RawCaller.from("127.0.0.3", node.product.port("tcp"))) {
      for (int i = 1; i <= 9; i++) {
        String request =
            compose("REGISTER", "ann", "").replace("Contact: <sip:raw", "Contact: <sip:" + i);
        assertThat(caller.ask(request).headers("Contact")).hasSize(Math.min(i, 8));
      }
      for (int i = 8; i < 1000; i++) {
        assertThat(caller.ask(compose("REGISTER", "user" + i, "")).status()).isEqualTo(200);
      }
      assertThat(caller.ask(compose("REGISTER", "more", "")).startLine())
          .endsWith("503 Too Many Registrations");
    }
    node.assertUnharmed();
  }

  /** Only a small part of this heap is used. */
  @Test
  void noHeapRaisesANodePast50000Registrations() {
    try (CappedNode large =
            new CappedNode(
                Product.configure()
                    .set("accept-sip-reg", "yes")
                    .set("trusted-proxies", Ports.LOOPBACK),
                6144);
        RawCaller proxy = RawCaller.from(Ports.LOOPBACK, large.product.port("tcp"))) {
      for (int i = 0; i < 50_000; i++) {
        assertThat(proxy.ask(compose("REGISTER", "user" + i, "")).status()).isEqualTo(200);
      }
      assertThat(proxy.ask(compose("REGISTER", "more", "")).startLine())
          .endsWith("503 Too Many Registrations");
      large.assertUnharmed();
    }
  }
}
