package org.telepresence.media.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.telepresence.media.transport.TestLeg.patiently;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.telepresence.common.media.TransportPlan.Dtls;
import org.telepresence.common.media.TransportRequest.Ice;
import org.telepresence.media.rtp.Packet;

/** {@code stun-server}, against coturn on loopback. */
class StunServerTest {
  @Test
  void aCallGoesThroughTheTurnRelay(@TempDir Path folder) throws Exception {
    Programs.assumeInstalled("turnserver");
    int port = TestNode.freePort();
    Process coturn = startCoturn(folder, port);
    // The bridge is behind 127.0.0.1, and the caller is told the relay on 127.0.0.2 alone.
    try (TestNode bridge = new TestNode("stun-server", "127.0.0.1;" + port + ";bridge;secret");
        TestNode callers = new TestNode()) {
      TestLeg leg =
          patiently()
              .until(
                  () -> bridge.leg().reserve(Ice.SHARED_PORT, 0, false, true),
                  each -> !relayed(each).isEmpty());
      TestLeg caller = callers.leg().reserve(Ice.OWN_PORTS, 0, true, true);
      String hidden = "1 1 udp 1 127.0.0.1 " + TestNode.freePort() + " typ host";

      leg.connect(
          caller,
          IceTest.withCandidates(caller, List.of(hidden)),
          null,
          new Dtls(true, List.of(caller.local.fingerprint())));
      caller.connect(
          leg,
          IceTest.withCandidates(leg, relayed(leg)),
          null,
          new Dtls(false, List.of(leg.local.fingerprint())));

      assertThat(relayed(leg)).singleElement().asString().contains(" 127.0.0.2 ");
      leg.converseWith(caller);
    } finally {
      coturn.destroyForcibly().waitFor();
    }
  }

  @Test
  void aSilentServerDelaysNoCall() throws IOException {
    try (RawPeer silent = new RawPeer();
        TestNode bridge = new TestNode("stun-server", "127.0.0.1;" + silent.port() + ";a;b");
        TestNode callers = new TestNode()) {
      silent.await(request -> request.u16(0) == 1);
      TestLeg leg = bridge.leg().reserve(Ice.SHARED_PORT, 0, false, true);
      TestLeg caller = callers.leg().reserve(Ice.OWN_PORTS, 0, true, true);
      leg.connect(caller, null, null);
      caller.connect(leg, null, null);

      leg.converseWith(caller);
      assertThat(leg.local.ice().candidates()).singleElement().asString().endsWith("typ host");
    }
  }

  @Test
  void theMappedAddressBecomesACandidateUnlessStunIsOff() throws IOException {
    try (RawPeer unasked = new RawPeer();
        RawPeer server = new RawPeer();
        TestNode off =
            new TestNode("stun-server", "127.0.0.1;" + unasked.port(), "icestun-enabled", "no");
        TestNode on = new TestNode("stun-server", "127.0.0.1;" + server.port())) {
      TestLeg first = on.leg().reserve(Ice.SHARED_PORT, 0, false, true);
      patiently()
          .until(
              () -> {
                server.received().forEach(request -> server.send(mappedTo9(request), first));
                return on.leg().reserve(Ice.SHARED_PORT, 0, false, true).local.ice().candidates();
              },
              lines -> lines.stream().anyMatch(line -> line.contains("127.0.0.9 4000 typ srflx")));

      assertThat(off.leg().reserve(Ice.SHARED_PORT, 0, false, true).local.ice().candidates())
          .hasSize(1);
      assertThat(unasked.received()).isEmpty();
    }
  }

  /** A Binding response that shows 127.0.0.9:4000, as if there were a NAT. */
  private static Packet mappedTo9(Packet request) {
    int cookie = request.i32(4);
    return new Packet()
        .put16(0x0101)
        .put16(12)
        .put(request.getBuffer(), 4, 16)
        .put32(0x00200008)
        .put16(1)
        .put16(4000 ^ (cookie >>> 16))
        .put32(0x7f000009 ^ cookie);
  }

  private static List<String> relayed(TestLeg leg) {
    return leg.local.ice().candidates().stream().filter(line -> line.contains("relay")).toList();
  }

  private static Process startCoturn(Path folder, int port) throws IOException {
    List<String> command = new ArrayList<>(List.of("turnserver", "-n", "--listening-port=" + port));
    command.addAll(
        List.of(
            "--listening-ip=127.0.0.1",
            "--relay-ip=127.0.0.2",
            "--allow-loopback-peers",
            "--no-multicast-peers",
            "--lt-cred-mech",
            "--realm=test",
            "--user=bridge:secret",
            "--no-cli",
            "--no-tcp",
            "--no-tls",
            "--no-dtls",
            "--relay-threads=1",
            "--log-file=stdout",
            "--userdb=" + folder.resolve("users"),
            "--pidfile=" + folder.resolve("pid")));
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("log").toFile())
        .start();
  }
}
