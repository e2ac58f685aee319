package org.telepresence.media.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.telepresence.media.transport.TestLeg.patiently;

import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import org.ice4j.ice.harvest.HarvestConfig;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.telepresence.common.media.IceParameters;
import org.telepresence.common.media.TransportPlan;
import org.telepresence.common.media.TransportPlan.Dtls;
import org.telepresence.common.media.TransportRequest;
import org.telepresence.common.media.TransportRequest.Ice;
import org.telepresence.media.rtp.Drop;
import org.telepresence.media.session.Plans;
import org.telepresence.media.udp.LocalAddresses;

class IceTest {
  private static final TestNode BRIDGE = new TestNode();
  private static final TestNode CALLERS = new TestNode();

  @AfterAll
  static void stop() {
    BRIDGE.close();
    CALLERS.close();
  }

  static IceParameters withCandidates(TestLeg leg, List<String> candidates) {
    return new IceParameters(
        leg.local.ice().ufrag(), leg.local.ice().password(), false, candidates);
  }

  /** Like a browser, the caller shows no usable candidate, and checks before we have its answer. */
  private static void connectLikeABrowser(TestLeg caller, TestLeg leg) {
    caller.connect(leg, null, new Dtls(false, List.of(leg.local.fingerprint())));
    leg.connect(
        caller,
        withCandidates(caller, List.of("1 1 udp 2113937151 hidden.local 50000 typ host")),
        null,
        new Dtls(true, List.of(caller.local.fingerprint())));
  }

  @Test
  void manyCallersShareOnePortAndNoneKeepsAThread() {
    List<TestLeg> legs = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      legs.add(CALLERS.leg().reserve(Ice.OWN_PORTS, 0, true, true));
      legs.add(BRIDGE.leg().reserve(Ice.SHARED_PORT, 0, false, true));
      connectLikeABrowser(legs.get(2 * i), legs.get(2 * i + 1));
    }
    for (int i = 0; i < legs.size(); i += 2) {
      assertThat(legs.get(i + 1).heard).hasValue(0);
      legs.get(i).converseWith(legs.get(i + 1));
      assertThat(legs.get(i + 1).local.rtpPort()).isEqualTo(legs.get(1).local.rtpPort());
    }

    patiently()
        .until(
            () ->
                Thread.getAllStackTraces().keySet().stream()
                    .noneMatch(thread -> thread.getName().matches("dtls-.*|IceConnector.*")));
    assertThat(HarvestConfig.config.enableAwsHarvester()).isFalse();
    legs.forEach(TestLeg::close);
  }

  @Test
  void twoComponentsConnectEvenWhenBothEndsWouldControl() {
    try (TestLeg a = BRIDGE.leg().reserve(Ice.OWN_PORTS, 0, true, false);
        TestLeg b = CALLERS.leg().reserve(Ice.OWN_PORTS, 0, true, false)) {
      assertThat(a.local.ice().candidates()).hasSize(2);
      a.connect(b, null, null);
      b.connect(a, null, null);
      a.converseWith(b);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"127.0.0.1", "::1"})
  void onAllAddressesEitherIpVersionConnects(String loopback) throws SocketException {
    InetAddress address = LocalAddresses.literal(loopback).orElseThrow();
    assumeTrue(NetworkInterface.getByInetAddress(address) != null, "no such loopback address");
    try (TestNode bridge = new TestNode("media-address", "*");
        TestNode callers = new TestNode("media-address", loopback)) {
      TestLeg leg =
          bridge
              .leg()
              .reserve(
                  new TransportRequest(
                      Plans.TRANSPORT, Ice.SHARED_PORT, 0, false, true, loopback, "test"));
      TestLeg caller = callers.leg().reserve(Ice.OWN_PORTS, 0, true, true);
      assertThat(leg.local.address()).isEqualTo(loopback);

      caller.connect(
          leg, withCandidates(leg, leg.local.ice().candidates().subList(0, 1)), null, null);
      leg.connect(caller, null, null);
      leg.converseWith(caller);
    }
  }

  @Test
  void ownPortsTakePlainRtpFromAPeerWithoutIce() throws IOException {
    try (TestLeg leg = BRIDGE.leg().reserve(Ice.OWN_PORTS, 0, true, false);
        RawPeer peer = new RawPeer()) {
      leg.apply(peer.plan(1, true));
      peer.speakTo(leg);
    }
  }

  @Test
  void aRestartMovesTheCallToANewAddress() {
    try (TestLeg leg = BRIDGE.leg().reserve(Ice.SHARED_PORT, 0, false, true);
        TestLeg caller = CALLERS.leg().reserve(Ice.OWN_PORTS, 0, true, true);
        TestLeg moved = CALLERS.leg().reserve(Ice.OWN_PORTS, 0, true, true)) {
      caller.connect(leg, null, null);
      leg.connect(caller, null, null);
      leg.converseWith(caller);
      String firstUfrag = leg.local.ice().ufrag();

      leg.reserve(Ice.SHARED_PORT, 1, false, true);
      assertThat(leg.local.ice().ufrag()).isNotEqualTo(firstUfrag);
      leg.converseWith(caller);
      moved.connect(leg, null, null);
      leg.connect(moved, null, null);
      leg.converseWith(moved);
    }
  }

  @Test
  void withoutAValidCheckNothingIsSentOrHeard() throws IOException {
    try (TestNode node = new TestNode();
        TestLeg guesser = CALLERS.leg().reserve(Ice.OWN_PORTS, 0, true, true);
        RawPeer named = new RawPeer()) {
      TestLeg leg = node.leg().reserve(Ice.SHARED_PORT, 0, false, true);
      TransportPlan plain = named.plan(1, true);
      int port = named.port();
      leg.apply(
          new TransportPlan(
              plain.id(),
              plain.address(),
              port,
              port,
              true,
              1,
              true,
              withCandidates(guesser, List.of()),
              null,
              null));
      IceParameters ours = leg.local.ice();
      guesser.connect(
          leg,
          new IceParameters(ours.ufrag(), "x".repeat(24), false, ours.candidates()),
          null,
          null);
      named.send(named.nextAudio(), leg);

      patiently()
          .until(
              () -> node.dropped(Drop.STRANGER) > 0 && node.dropped(Drop.STUN_AUTHENTICATION) > 0);
      leg.speak();
      assertThat(named.received()).isEmpty();
      assertThat(leg.heard).hasValue(0);
    }
  }

  @Test
  void aCallerThatNeverChecksTimesOut() {
    try (TestNode node = new TestNode("media-setup-timeout", "1");
        TestLeg idle = CALLERS.leg().reserve(Ice.OWN_PORTS, 0, true, true)) {
      TestLeg leg = node.leg().reserve(Ice.SHARED_PORT, 0, false, true);
      leg.connect(idle, null, null);

      assertThat(leg.awaitEnd()).isEqualTo("ICE timed out");
    }
  }

  @Test
  void thePublicAddressIsToldInSdpAndAsACandidate() {
    try (TestNode node = new TestNode("public-address", "127.0.0.9")) {
      TestLeg leg = node.leg().reserve(Ice.SHARED_PORT, 0, false, true);

      assertThat(leg.local.address()).isEqualTo("127.0.0.9");
      assertThat(leg.local.ice().candidates())
          .anyMatch(line -> line.contains(" 127.0.0.9 " + leg.local.rtpPort() + " typ srflx"));
    }
  }

  @Test
  @Tag("slow")
  void consentKeepsACallAliveAndItsLossEndsIt() {
    try (TestLeg kept = BRIDGE.leg().reserve(Ice.SHARED_PORT, 0, false, true);
        TestLeg staying = CALLERS.leg().reserve(Ice.OWN_PORTS, 0, true, true);
        TestLeg left = BRIDGE.leg().reserve(Ice.SHARED_PORT, 0, false, true)) {
      connectLikeABrowser(staying, kept);
      kept.converseWith(staying);
      try (TestLeg leaving = CALLERS.leg().reserve(Ice.OWN_PORTS, 0, true, true)) {
        connectLikeABrowser(leaving, left);
        left.converseWith(leaving);
      }

      assertThat(left.awaitEnd()).isEqualTo("ICE consent expired");
      kept.converseWith(staying);
    }
  }
}
