package org.telepresence.signaling.call;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.junit.jupiter.api.Test;
import org.telepresence.common.config.Transport.Protocol;
import org.telepresence.signaling.sdp.Sdps;
import org.telepresence.signaling.sip.SimulatedPeer;
import org.telepresence.signaling.sip.Wire;

/** Calls on a small heap. */
class FootprintsTest {
  private static final String VIDEO = Sdps.of("m=audio 4000 RTP/AVP 0", "m=video 4002 RTP/AVP 34");
  private static final String HEAVY = "Allow: A" + ",A".repeat(900);

  private final CallRig rig = new CallRig(Map.of(), 64);
  private final List<FakeSeat> seats = new ArrayList<>();

  @Test
  void oneSourceLeavesRoomForAnotherAndAllOfItComesBack() {
    int first = fill("192.0.2.7", Sdps.PCMU);
    assertThat(fill("192.0.2.8", Sdps.PCMU)).isBetween(first / 3, first * 2 / 3);
    assertThat(fill("192.0.2.9", Sdps.PCMU)).isZero();
    seats.forEach(seat -> seat.call.hangUp("done"));
    rig.assertNothingIsLeft();
  }

  @Test
  void aRefusedInviteIsNotTakenWhenItsRepetitionFindsRoom() {
    fill("192.0.2.7", Sdps.PCMU);
    SimulatedPeer late = rig.peer(Protocol.UDP, "192.0.2.7");
    String invite = late.compose("INVITE", Sdps.PCMU);
    assertThat(late.send(invite).status()).isEqualTo(503);
    seats.forEach(seat -> seat.call.hangUp("done"));
    rig.timers.pass(31_000);

    assertThat(late.send(invite).startLine()).endsWith("503 Too Many Calls");
    rig.timers.pass(2000);
    assertThat(late.send(invite).status()).isEqualTo(200);
  }

  @Test
  void videoAndHeavyMessagesCountForMore() {
    assertThat(fill("192.0.2.7", VIDEO)).isEqualTo(1);
    assertThat(fill("192.0.2.8", Sdps.PCMU, HEAVY)).isBetween(2, 4);
  }

  @Test
  void aCallCannotGrowPastTheLimitButGoesOn() {
    SimulatedPeer ann = rig.peer();
    rig.connect(ann);
    FakeSeat hers = rig.seat;
    fill("192.0.2.7", Sdps.PCMU);
    assertThat(ann.request("UPDATE", VIDEO).status()).isEqualTo(503);
    assertThat(ann.request("UPDATE", Sdps.PCMU, HEAVY).status()).isEqualTo(503);
    assertThat(ann.request("UPDATE", Sdps.PCMU).status()).isEqualTo(200);
    assertThat(hers.cause).isNull();
  }

  @Test
  void bodiesThatNobodyConfirmsAreLimited() {
    rig.connect(rig.peer());
    List<Future<Void>> sent = new ArrayList<>();
    for (int i = 0; i < 10; i++) {
      sent.add(rig.seat.call.sendInfo(JsonObject.of("roster", "x".repeat(200_000))));
    }
    rig.timers.pass(20_000);
    assertThat(sent.get(0).isComplete()).isFalse();
    assertThat(sent.get(9).failed()).isTrue();
    rig.seat.call.hangUp("done");
    rig.assertNothingIsLeft();
  }

  @Test
  void aHundredShortCallsASecondFitInto128Mib() {
    CallRig small = new CallRig(Map.of(), 128);
    Queue<SimulatedPeer> talking = new ArrayDeque<>();
    for (int i = 0; i < 3600; i++) {
      SimulatedPeer peer = small.peer();
      small.connect(peer);
      talking.add(peer);
      if (talking.size() > 100) {
        assertThat(talking.remove().request("BYE", "").status()).isEqualTo(200);
      }
      small.timers.pass(10);
    }
  }

  /** Calls until the refusal, and gives how many were taken. */
  private int fill(String source, String sdp, String... headers) {
    for (int taken = 0; taken < 1000; taken++) {
      SimulatedPeer peer = rig.peer(Protocol.UDP, source);
      Wire answer = peer.request("INVITE", sdp, headers);
      if (answer.status() != 200) {
        assertThat(answer.startLine()).endsWith("503 Too Many Calls");
        return taken;
      }
      peer.request("ACK", "");
      seats.add(rig.seat);
    }
    throw new AssertionError("no call was refused");
  }
}
