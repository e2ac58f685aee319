package org.telepresence.media.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.telepresence.media.transport.TestLeg.patiently;

import java.io.IOException;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.media.StreamPlan;
import org.telepresence.common.media.TransportRequest;
import org.telepresence.common.media.TransportRequest.Ice;
import org.telepresence.common.node.StartupException;
import org.telepresence.media.rtcp.Rtcp;
import org.telepresence.media.rtp.Drop;
import org.telepresence.media.rtp.Packet;
import org.telepresence.media.session.Plans;
import org.telepresence.media.session.Watcher;

class PlainRtpTest {
  private static TestLeg plainLeg(TestNode node) {
    return node.leg().reserve(Ice.NONE, 0, false, true);
  }

  private static boolean isSound(Packet packet) {
    return !Rtcp.isRtcp(packet);
  }

  @Test
  void rtcpOnItsOwnPortMeasuresTheRoundTrip() {
    try (TestNode node = new TestNode()) {
      TestLeg a = node.leg().reserve(Ice.NONE, 0, false, false);
      TestLeg b = node.leg().reserve(Ice.NONE, 0, false, false);
      assertThat(a.local.rtpPort()).isEven().isEqualTo(a.local.rtcpPort() - 1);
      a.connect(b, null, null);
      b.connect(a, null, null);

      patiently()
          .until(
              () -> {
                a.converseWith(b);
                return a.connection.stats(StreamPlan.Kind.AUDIO).roundTripMs() >= 0;
              });
      assertThat(a.connection.stats(StreamPlan.Kind.AUDIO).receiveLoss()).isZero();
    }
  }

  @Test
  void nothingIsSentBeforeTheAckAndByeIsSentLast() throws IOException {
    try (TestNode node = new TestNode();
        RawPeer peer = new RawPeer()) {
      TestLeg leg = plainLeg(node);
      leg.apply(peer.plan(1, false));
      peer.speakTo(leg);
      leg.speak();
      assertThat(peer.received()).isEmpty();

      leg.apply(peer.plan(1, true));
      leg.speak();
      peer.await(PlainRtpTest::isSound);
      leg.close();
      peer.await(packet -> Rtcp.isRtcp(packet) && packet.u8(packet.getLength() - 7) == 203);
    }
  }

  @Test
  void latchesOnceAndAStrangerCannotTakeTheStream() throws IOException {
    try (TestNode node = new TestNode();
        RawPeer declared = new RawPeer();
        RawPeer nat = new RawPeer();
        RawPeer stranger = new RawPeer()) {
      TestLeg leg = plainLeg(node);
      leg.apply(declared.plan(1, true));
      nat.speakTo(leg);
      stranger.send(stranger.nextAudio(), leg);
      patiently().until(() -> node.dropped(Drop.STRANGER) == 1);
      leg.speak();
      nat.await(PlainRtpTest::isSound);
      assertThat(stranger.received()).isEmpty();

      leg.apply(declared.plan(2, true));
      stranger.speakTo(leg);
    }
  }

  @Test
  void aPhoneBehindNatGetsAnotherKeyFrameOnceItIsFound() throws IOException {
    try (TestNode node = new TestNode();
        RawPeer declared = new RawPeer();
        RawPeer nat = new RawPeer()) {
      TestLeg leg = plainLeg(node);
      Watcher encoder = new Watcher();
      leg.connection.video().setReceiver(encoder);
      leg.apply(declared.plan(1, true), Plans.audio(1), Plans.video(2, Plans.Abilities.BROWSER));
      patiently().until(() -> encoder.keyFrameRequests() == 1);

      nat.speakTo(leg);
      patiently().until(() -> encoder.keyFrameRequests() == 2);
    }
  }

  @Test
  void aReservationOutlivesTheSameMediaButNotNewMedia() throws IOException {
    try (TestNode node = new TestNode();
        RawPeer peer = new RawPeer()) {
      TestLeg leg = plainLeg(node);
      leg.apply(peer.plan(1, true));
      leg.reserve(
          new TransportRequest("video", Ice.NONE, 0, false, true, TestLeg.LOOPBACK, "test"));

      leg.apply(peer.plan(1, true));
      assertThat(node.portsInUse()).isEqualTo(2);
      leg.apply(peer.plan(2, true));
      assertThat(node.portsInUse()).isEqualTo(1);
    }
  }

  @Test
  void withoutSymmetricRtpItSendsWhereTheSdpSays() throws IOException {
    try (TestNode node = new TestNode("rtp-symmetric-enabled", "no");
        RawPeer declared = new RawPeer();
        RawPeer nat = new RawPeer()) {
      TestLeg leg = plainLeg(node);
      leg.apply(declared.plan(1, true));
      nat.speakTo(leg);
      nat.speakTo(leg);
      leg.speak();

      declared.await(PlainRtpTest::isSound);
      assertThat(nat.received()).isEmpty();
    }
  }

  @Test
  void nothingGoesToTheNodesOwnControlPort() throws IOException {
    try (RawPeer ops = new RawPeer();
        TestNode node = new TestNode("ops-address", "127.0.0.1;" + ops.port())) {
      TestLeg leg = plainLeg(node);
      leg.apply(ops.plan(1, true));
      leg.speak();

      assertThat(node.dropped(Drop.FORBIDDEN_DESTINATION)).isPositive();
      assertThat(ops.received()).isEmpty();
    }
  }

  @Test
  void silenceEndsACallUnlessItIsHeldOrMuted() throws IOException {
    try (TestNode node = new TestNode("rtp-timeout", "1");
        RawPeer peer = new RawPeer()) {
      TestLeg held = plainLeg(node);
      held.apply(peer.plan(1, true), Plans.heldAudio(1));
      TestLeg muted = plainLeg(node);
      muted.connection.setMuted(true);
      muted.apply(peer.plan(1, true));
      TestLeg silent = plainLeg(node);
      silent.apply(peer.plan(1, true));

      assertThat(silent.awaitEnd()).isEqualTo("RTP timeout");
      assertThat(held.ended).isNotDone();
      assertThat(muted.ended).isNotDone();
      assertThat(node.portsInUse()).isEqualTo(2);
    }
  }

  @Test
  void aFullRangeRefusesUntilALegCloses() {
    try (TestNode node = new TestNode("rtp-port-range", "29100;29103")) {
      TestLeg first = plainLeg(node);
      int port = first.local.rtpPort();
      plainLeg(node);
      assertThat(first.reserve(Ice.NONE, 0, false, true).local.rtpPort()).isEqualTo(port);
      assertThatThrownBy(() -> plainLeg(node))
          .cause()
          .matches(cause -> Refusal.reasonOf(cause) == Refusal.Reason.FULL);

      first.close();
      patiently().ignoreExceptions().until(() -> plainLeg(node).local.rtpPort() == port);
    }
  }

  @Test
  void anIcePortInUseStopsStartUp() throws IOException {
    try (RawPeer other = new RawPeer()) {
      assertThatThrownBy(() -> new TestNode("ice-port", String.valueOf(other.port())))
          .isInstanceOf(StartupException.class)
          .hasMessageContaining("127.0.0.1:" + other.port());
    }
  }

  @Test
  void damagedPacketsAreCountedAndTheCallGoesOn() throws IOException {
    try (TestNode node = new TestNode();
        RawPeer peer = new RawPeer()) {
      TestLeg leg = plainLeg(node);
      leg.apply(peer.plan(1, true), Plans.audio(1), Plans.video(2, Plans.Abilities.BROWSER));
      peer.speakTo(leg);
      Random random = new Random(1);
      for (int i = 0; i < 300; i++) {
        byte[] bytes = new byte[random.nextInt(60)];
        random.nextBytes(bytes);
        peer.send(Packet.copyOf(bytes), leg);
      }
      patiently()
          .until(
              () ->
                  node.dropped(Drop.MALFORMED_RTP) > 0 && node.dropped(Drop.UNKNOWN_PROTOCOL) > 0);

      peer.speakTo(leg);
      assertThat(leg.ended).isNotDone();
    }
  }

  @Test
  void aBugInOneLegEndsThatLegAlone() throws IOException {
    try (TestNode node = new TestNode();
        RawPeer peer = new RawPeer()) {
      TestLeg broken = plainLeg(node);
      TestLeg sound = plainLeg(node);
      broken.apply(peer.plan(1, true));
      sound.apply(peer.plan(1, true));
      broken.connection.audio().setReceiver(packet -> packet.data()[-1]++);
      peer.send(peer.nextAudio(), broken);

      assertThat(broken.awaitEnd()).isEqualTo("internal error");
      peer.speakTo(sound);
    }
  }
}
