package org.telepresence.signaling.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.telepresence.signaling.bridge.Rig.eventually;
import static org.telepresence.signaling.bridge.SeatingTest.refused;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.telepresence.common.media.BridgePlan;
import org.telepresence.common.media.Layout;
import org.telepresence.common.media.MediaBus.BridgeRef;
import org.telepresence.common.media.MediaBus.PutLeg;

/** A bridge on media node A, with a caller on each of two signaling nodes, while nodes fail. */
class MovingTest {
  private final Rig rig = new Rig("media-node-timeout = 2\nrtp-timeout = 1");
  private FakeMediaNode a;
  private Conferences one;
  private Conferences two;
  private FakeCall ann;
  private FakeCall bob;

  @BeforeEach
  void meet() {
    a = rig.media("a");
    one = rig.signaling("one");
    two = rig.signaling("two");
    ann = rig.join(one, "1", null);
    bob = rig.join(two, "1", null);
  }

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void aDeadNodesBridgeIsRebuiltOnceWithItsState() {
    List<String> moved = new CopyOnWriteArrayList<>();
    rig.act(() -> List.of(one, two).forEach(node -> node.onMoved(it -> moved.add(it.id()))));
    rig.info(ann, "req_call_mute", "enabled", true);
    rig.press(bob, "*2");
    eventually(() -> assertThat(a.bridges.get("1").layout()).isEqualTo(Layout.GRID));
    FakeMediaNode b = rig.media("b");
    a.frozen = true;
    rig.departures.announce("a");

    eventually(() -> assertThat(b.legsOf("1")).hasSize(2));
    assertThat(b.bridges.get("1").layout()).isEqualTo(Layout.GRID);
    assertThat(b.bridges.get("1").epoch()).isGreaterThan(a.bridges.get("1").epoch());
    assertThat(b.legs.get(ann.id()).participant().muted()).isTrue();
    assertThat(b.legs.values()).noneMatch(PutLeg::chime);
    assertThat(List.of(ann, bob)).allMatch(call -> call.nodes.equals(List.of("a", "b")));
    assertThat(moved).containsExactly("1");
    assertThat(rig.metrics.counter("telepresence.failovers", "reason", "failure").count()).isOne();
  }

  @Test
  void aCallerInTheLobbyGoesOnTypingAfterAMove() {
    FakeCall phone = rig.join(one, null, null);
    rig.press(phone, "1");
    FakeMediaNode b = rig.media("b");
    a.frozen = true;
    rig.departures.announce("a");
    eventually(() -> assertThat(b.legs).containsKey(phone.id()));
    rig.press(phone, "#");
    eventually(() -> assertThat(b.legsOf("1")).hasSize(3));
  }

  @Test
  @Tag("slow")
  void callersAreHungUpWhenNoMediaNodeComes() {
    a.frozen = true;
    await()
        .atLeast(Duration.ofSeconds(30))
        .atMost(Duration.ofSeconds(120))
        .until(() -> "no media node".equals(ann.hungUp));
    eventually(() -> assertThat(rig.get(one::bridges)).isEmpty());
    assertThat(bob.hungUp).isEqualTo("no media node");
  }

  @Test
  void aPauseOfThisProcessIsNotTakenForTheDeathOfOthers() {
    rig.media("b");
    eventually(
        () -> assertThat(rig.metrics.get("telepresence.media.nodes").gauge().value()).isEqualTo(2));
    a.frozen = true;
    rig.act(() -> await().pollInSameThread().pollDelay(Duration.ofMillis(2500)).until(() -> true));
    rig.run(() -> rig.vertx.timer(100).onSuccess(fired -> a.frozen = false));
    assertThat(rig.join(one, "1", null).nodes).containsExactly("a");
  }

  @Test
  void aFrozenNodeIsReplacedAndFencedWhenItReturns() {
    FakeMediaNode b = rig.media("b");
    a.frozen = true;
    eventually(() -> assertThat(b.legsOf("1")).hasSize(2));
    assertThat(a.bridges).containsKey("1");
    a.frozen = false;
    eventually(() -> assertThat(a.bridges).isEmpty());
    assertThat(b.legsOf("1")).hasSize(2);
    assertThat(rig.metrics.counter("telepresence.bridges.fenced").count()).isPositive();
  }

  @Test
  void aDrainingNodeServesTheSlowestCallerUntilTheyHaveMoved() {
    Promise<Void> bobAnswers = bob.stall();
    FakeMediaNode b = rig.media("b");
    a.draining = true;
    eventually(() -> assertThat(a.legs.get(ann.id()).media().streams().get(0).send()).isFalse());
    assertThat(b.legsOf("1")).containsExactly(ann.id());
    assertThat(a.legs.get(bob.id()).media().streams().get(0).send()).isTrue();

    rig.info(bob, "req_call_mute", "enabled", true);
    rig.act(bobAnswers::complete);
    eventually(() -> assertThat(a.bridges).isEmpty());
    assertThat(b.legs.get(bob.id()).participant().muted()).isTrue();
    assertThat(rig.join(one, "2", null).nodes).containsExactly("b");
  }

  @Test
  void aNodeThatReportsButCannotBeCommandedIsPassedOver() {
    FakeMediaNode b = rig.media("b");
    eventually(
        () -> assertThat(rig.metrics.get("telepresence.media.nodes").gauge().value()).isEqualTo(2));
    b.deaf = true;
    a.draining = true;
    eventually(
        () -> assertThat(rig.metrics.get("telepresence.media.nodes").gauge().value()).isOne());
    assertThat(a.legsOf("1")).hasSize(2);
    FakeMediaNode c = rig.media("c");
    eventually(() -> assertThat(c.legsOf("1")).hasSize(2));
    eventually(() -> assertThat(a.bridges).isEmpty());
  }

  @Test
  void aCallerWhoRefusesToMoveIsHungUpAndTheOthersGoOn() {
    bob.answer = Future.failedFuture("488");
    FakeMediaNode b = rig.media("b");
    a.draining = true;
    eventually(() -> assertThat(a.bridges).isEmpty());
    assertThat(bob.hungUp).isEqualTo("media could not be moved");
    assertThat(b.legsOf("1")).containsExactly(ann.id());
  }

  @Test
  void aBridgeThatItsNodeHasLostIsRebuiltThere() {
    a.bridges.clear();
    a.legs.clear();
    eventually(() -> assertThat(a.legsOf("1")).hasSize(2));
    assertThat(ann.nodes).containsExactly("a", "a");
  }

  @Test
  void aFullClusterRefusesNewBridgesAndNewCallers() {
    a.full = true;
    eventually(() -> refused(503, "No Media Capacity", () -> rig.join(one, "1", null)));
    refused(503, "No Media Capacity", () -> rig.join(one, "2", null));
    assertThat(a.legsOf("1")).contains(ann.id(), bob.id());
  }

  @Test
  void callersPutBackARecordThatTheClusterLost() {
    rig.run(
        () -> rig.vertx.sharedData().getAsyncMap("telepresence.bridges").compose(it -> it.clear()));
    rig.run(() -> one.updatePresentation("1", bridge -> Optional.empty()));
    eventually(() -> assertThat(rig.get(() -> one.bridge("1").roster())).hasSize(2));
    eventually(() -> assertThat(List.of(ann, bob)).allMatch(call -> call.nodes.size() == 2));
    eventually(() -> assertThat(a.legsOf("1")).hasSize(2));
    assertThat(ann.hungUp).isNull();
    assertThat(bob.hungUp).isNull();
  }

  @Test
  void aRunningBridgeWithoutARecordIsAdoptedAndFreedWhenItFallsSilent() {
    FakeMediaNode old = rig.get(() -> survivor(a));
    eventually(() -> assertThat(rig.get(() -> one.bridge("9").roster())).hasSize(1));
    FakeCall late = rig.join(one, "9", null);
    assertThat(old.legsOf("9")).containsExactlyInAnyOrder("stranger", late.id());
    old.callersSend = false;
    eventually(() -> assertThat(old.legsOf("9")).containsExactly(late.id()));
    eventually(() -> assertThat(rig.get(() -> two.bridge("9").roster())).hasSize(1));
  }

  /** A node that mixes bridge 9 for a signaling node that is long gone. */
  private FakeMediaNode survivor(FakeMediaNode model) {
    FakeMediaNode node = new FakeMediaNode(rig.vertx, "old");
    PutLeg leg = model.legs.get(ann.id());
    node.bridges.put("9", new BridgePlan("9", 5, Map.of(), Layout.GRID, null, false, List.of()));
    node.legs.put(
        "stranger",
        new PutLeg(new BridgeRef("9", 5), "stranger", leg.participant(), leg.media(), false));
    return node;
  }
}
