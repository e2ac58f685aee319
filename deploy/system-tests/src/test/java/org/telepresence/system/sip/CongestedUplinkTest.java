package org.telepresence.system.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.telepresence.system.CappedNode;
import org.telepresence.system.agent.UserAgent;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Program;
import org.telepresence.system.process.Wait;

/** The network takes the bridge's SIP over UDP far more slowly than requests come. */
@Tag("slow")
class CongestedUplinkTest {
  private static final Path TC = Path.of("/usr/sbin/tc");

  @Test
  void answersThatCannotLeaveAreDroppedAndCounted() throws SocketException {
    assumeTrue(Files.isExecutable(TC), "needs iproute2");
    assumeTrue(System.getProperty("user.name").equals("root"), "needs root");
    assumeTrue(NetworkInterface.networkInterfaces().count() == 1, "needs a private network");
    try (CappedNode node = new CappedNode(Product.configure());
        UserAgent asker = UserAgent.udp(node.product.port("udp"), "asker")) {
      tc("qdisc add dev lo root handle 1: htb");
      try {
        tc("class add dev lo parent 1: classid 1:1 htb rate 64kbit");
        tc(
            "filter add dev lo parent 1: u32 match ip sport %d 0xffff flowid 1:1"
                .formatted(node.product.port("udp")));
        Wait.until(
            "a dropped answer",
            () -> {
              // The answer repeats the long Via.
              asker.send(
                  RawSocket.options("UDP").replace(";rport", ";rport;x=" + "y".repeat(15_000)));
              return node.dropped("slow_reader") > 0;
            });
        node.assertUnharmed();
      } finally {
        tc("qdisc del dev lo root");
      }

      assertThat(asker.invite("after", node.offer()).status()).isEqualTo(200);
    }
  }

  private static void tc(String arguments) {
    Program.run((TC + " " + arguments).split(" "));
  }
}
