package org.telepresence.signaling.placement;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.telepresence.common.media.NodeReport;
import org.telepresence.signaling.placement.MediaNodes.State;
import org.telepresence.signaling.state.Site;

class MediaNodesTest {
  private static final Set<State> READY = Set.of(State.READY);

  private long clockMs = 1000;
  private final MediaNodes nodes = new MediaNodes("self", 4000, () -> clockMs);

  @Test
  void aBurstIsSpreadByCoresDespiteNoiseInTheLoad() {
    report("small", 2, 0.02);
    report("large", 6, 0.3);
    List<String> chosen = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      chosen.add(place("b" + i, null).nodeId());
    }
    assertThat(Collections.frequency(chosen, "small")).isEqualTo(5);
  }

  @Test
  void aLoadedNodeIsPassedOverHoweverFewItsBridges() {
    for (int i = 0; i < 10; i++) {
      report("busy", 2, 0.7);
      report("calm", 2, 0.2);
    }
    for (int i = 0; i < 5; i++) {
      assertThat(place("b" + i, null).nodeId()).isEqualTo("calm");
    }
    assertThat(place("lobby", "busy").nodeId()).isEqualTo("busy");
  }

  @Test
  void aFullNodeIsTheLastResort() {
    nodes.onReport(new NodeReport("full", 8, 0.1, true, false, Set.of(), List.of()));
    nodes.onReport(new NodeReport("draining", 8, 0, false, true, Set.of(), List.of()));
    assertThat(nodes.place("b", "full", READY, List.of())).isEmpty();
    Set<State> any = Set.of(State.READY, State.FULL);
    assertThat(nodes.place("b", null, any, List.of()).orElseThrow().nodeId()).isEqualTo("full");
    report("ready", 1, 0.4);
    assertThat(nodes.place("b", "full", any, List.of()).orElseThrow().nodeId()).isEqualTo("ready");
  }

  @Test
  void aSilentNodeIsLostUntilItReportsButThisProcessNeverIs() {
    report("other", 2, 0);
    report("self", 2, 0);
    pass(3750);
    assertThat(nodes.state("other")).isEqualTo(State.READY);
    pass(250);
    assertThat(nodes.state("other")).isEqualTo(State.LOST);
    assertThat(nodes.state("self")).isEqualTo(State.READY);
    report("other", 2, 0);
    assertThat(nodes.state("other")).isEqualTo(State.READY);
  }

  @Test
  void failoverPausesWhenALostNodeComesBack() {
    report("a", 2, 0);
    nodes.onDeparture("a");
    assertThat(nodes.inTouch("a")).isFalse();
    assertThat(nodes.regrouping()).isFalse();
    report("a", 2, 0);
    assertThat(nodes.regrouping()).isTrue();
    pass(1000);
    assertThat(nodes.regrouping()).isFalse();
  }

  @Test
  void epochsRiseEvenWhenClocksDisagree() {
    report("a", 2, 0);
    long first = place("b", null).epoch();
    clockMs = 5;
    assertThat(place("b", null).epoch()).isGreaterThan(first);
    nodes.sawEpoch(9000);
    assertThat(place("b", null).epoch()).isGreaterThan(9000);
  }

  private void report(String id, int cores, double load) {
    nodes.onReport(new NodeReport(id, cores, load, false, false, Set.of(), List.of()));
  }

  private Site place(String bridgeId, String preferred) {
    return nodes.place(bridgeId, preferred, READY, List.of()).orElseThrow();
  }

  private void pass(int ms) {
    for (int passed = 0; passed < ms; passed += MediaNodes.TICK_MS) {
      nodes.tick();
    }
  }
}
