package org.telepresence.media.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.telepresence.common.media.StreamPlan.Feedback;
import org.telepresence.media.rtp.Times;
import org.telepresence.media.session.Plans.Abilities;
import org.telepresence.media.session.SimulatedCall.Frame;

/** A receiver's link falls from 3 Mbit/s to 400 kbit/s and comes back; the round trip is 100 ms. */
class BandwidthTest {
  private static final Map<String, Abilities> PEERS =
      Map.of(
          "transport-cc",
          Abilities.BROWSER,
          "transport-cc without RTX",
          Abilities.of(List.of(Plans.VP8), Feedback.NACK, Feedback.PLI, Feedback.TRANSPORT_CC),
          "REMB",
          Abilities.of(List.of(Plans.VP8, Plans.RTX), Feedback.NACK, Feedback.PLI, Feedback.REMB),
          "TMMBR",
          Abilities.of(List.of(Plans.VP8), Feedback.NACK, Feedback.FIR, Feedback.TMMBR),
          "reports",
          Abilities.NACK_WITHOUT_RTX,
          "reports without NACK",
          Abilities.of(List.of(Plans.VP8), Feedback.PLI));

  /** Each seed has the link fall and recover at other moments between reports and trials. */
  private static final int SEEDS = Integer.getInteger("seeds", 10);

  private record Outcome(
      double movingAfter, double shareShown, double kbps, double fullAfter, int corrupt) {}

  static Stream<Arguments> paths() {
    return PEERS.keySet().stream()
        .sorted()
        .flatMap(peer -> Stream.of(50, 300, 1000).map(queueMs -> Arguments.of(peer, queueMs)));
  }

  @ParameterizedTest(name = "{0}, queue of {1} ms")
  @MethodSource("paths")
  void movesAgainSoonAndClimbsBack(String peer, int queueMs) {
    List<Outcome> runs =
        IntStream.rangeClosed(1, SEEDS).mapToObj(seed -> fall(peer, queueMs, seed)).toList();
    DoubleSummaryStatistics moving = spread(runs, Outcome::movingAfter);
    DoubleSummaryStatistics shown = spread(runs, Outcome::shareShown);
    DoubleSummaryStatistics kbps = spread(runs, Outcome::kbps);
    DoubleSummaryStatistics full = spread(runs, Outcome::fullAfter);
    System.out.printf(
        "%s, queue %d ms: moving after %.1f-%.1f s, then %.0f-%.0f%% of frames at %.0f-%.0f kbit/s; full after %.1f-%.1f s%n",
        peer,
        queueMs,
        moving.getMin(),
        moving.getMax(),
        100 * shown.getMin(),
        100 * shown.getMax(),
        kbps.getMin(),
        kbps.getMax(),
        full.getMin(),
        full.getMax());

    // With reports alone the rate climbs by trial, and a failed trial costs frames.
    double leastShown = peer.startsWith("reports") ? 0.8 : 0.9;
    assertThat(runs)
        .allSatisfy(
            run -> {
              assertThat(run.movingAfter).isLessThan(3);
              assertThat(run.shareShown).isGreaterThan(leastShown);
              assertThat(run.kbps).isBetween(200.0, 420.0);
              assertThat(run.fullAfter).isLessThan(15);
              assertThat(run.corrupt).isZero();
            });
  }

  /**
   * With this seed a report comes before the first REMB, and shows far less than the path carries.
   */
  @Test
  void aPeersEstimateCorrectsAReport() {
    Outcome run = fall("REMB", 50, 56);

    assertThat(run.movingAfter).isLessThan(3);
    assertThat(run.kbps).isGreaterThan(200);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.1, 0.2})
  void lossThatSlowingDownDoesNotCureCostsAReportingPeerLittle(double loss) {
    Abilities reports = Abilities.of(List.of(Plans.VP8, Plans.RTX), Feedback.NACK, Feedback.PLI);
    for (int seed = 1; seed <= 2; seed++) {
      SimulatedCall call = new SimulatedCall(seed, reports);
      call.forward.loss = loss;
      call.simulation.runMs(60_000);
      long nowNs = call.simulation.nowNs();
      List<Frame> settled = call.sentBetween(nowNs - 30 * Times.SECOND, nowNs);
      assertThat(settled.stream().mapToInt(frame -> frame.bitrate).average().orElseThrow())
          .isGreaterThan(0.65 * SimulatedCall.FULL_BITRATE);
    }
  }

  @Test
  void aLongerRouteIsNotCongestionForLong() {
    SimulatedCall call = new SimulatedCall(1, Abilities.BROWSER);
    call.simulation.runMs(5000);
    call.forward.delayNs += 150 * Times.MS;
    call.simulation.runMs(3000);
    assertThat(call.bitrate()).isGreaterThan(SimulatedCall.FULL_BITRATE / 3);

    call.simulation.runMs(12_000);
    assertThat(call.bitrate()).isEqualTo(SimulatedCall.FULL_BITRATE);
  }

  @Test
  void stallsOnALossyLinkDoNotLowerTheRate() {
    SimulatedCall call = new SimulatedCall(1, Abilities.BROWSER);
    call.forward.kbps = 4000;
    call.forward.queueNs = Times.SECOND;
    call.forward.loss = 0.03;
    call.simulation.every(4 * Times.SECOND, () -> call.forward.stall(400 * Times.MS));
    call.simulation.runMs(30_000);

    assertThat(call.frames).allMatch(frame -> frame.bitrate == SimulatedCall.FULL_BITRATE);
  }

  @Test
  void soundKeepsItsBitrateUntilVideoHasNone() {
    SimulatedCall call = new SimulatedCall(1, Abilities.BROWSER);
    call.forward.kbps = 400;
    call.simulation.runMs(10_000);
    assertThat(call.sender.streams.audio().availableBitrate()).isGreaterThan(200_000);

    call.forward.kbps = 40;
    call.simulation.runMs(20_000);
    assertThat(call.sender.streams.audio().availableBitrate()).isLessThan(40_000);
  }

  @Test
  void withoutCongestionControlTheRateStays() {
    SimulatedCall call =
        new SimulatedCall(
            new Simulation(1), Abilities.BROWSER, Map.of("congestion-ctrl-enabled", "no"));
    call.forward.kbps = 400;
    call.simulation.runMs(10_000);

    assertThat(call.bitrate()).isEqualTo(SimulatedCall.FULL_BITRATE);
  }

  private static Outcome fall(String peer, int queueMs, int seed) {
    Simulation simulation = new Simulation(1000L * seed + queueMs);
    SimulatedCall call = new SimulatedCall(simulation, PEERS.get(peer), Map.of());
    call.forward.queueNs = queueMs * Times.MS;
    call.forward.kbps = 3000;
    simulation.runMs(20_000);
    assertThat(call.bitrate()).isEqualTo(SimulatedCall.FULL_BITRATE);

    long fallNs = simulation.nowNs();
    call.forward.kbps = 400;
    simulation.runMs(20_000 + simulation.random.nextInt(10_000));
    long recoveryNs = simulation.nowNs();
    call.forward.kbps = 3000;
    simulation.runMs(25_000);

    List<Frame> narrow = call.sentBetween(fallNs + 3 * Times.SECOND, recoveryNs);
    return new Outcome(
        (double) (movingAgainNs(call, fallNs) - fallNs) / Times.SECOND,
        call.shareShown(narrow, 1000),
        narrow.stream().mapToInt(frame -> frame.bitrate).average().orElseThrow() / 1000,
        (double) (lastReducedNs(call) - recoveryNs) / Times.SECOND,
        call.corruptFrames);
  }

  private static DoubleSummaryStatistics spread(List<Outcome> runs, ToDoubleFunction<Outcome> of) {
    return runs.stream().mapToDouble(of).summaryStatistics();
  }

  /** When the first frame is shown of a second in which all arrive, none over a second late. */
  private static long movingAgainNs(SimulatedCall call, long fromNs) {
    return call.sentBetween(fromNs, Times.NEVER).stream()
        .filter(
            first ->
                call.shareShown(call.sentBetween(first.sentNs, first.sentNs + Times.SECOND), 1000)
                    == 1)
        .findFirst()
        .orElseThrow()
        .shownNs;
  }

  private static long lastReducedNs(SimulatedCall call) {
    return call.frames.stream()
        .filter(frame -> frame.bitrate < SimulatedCall.FULL_BITRATE)
        .mapToLong(frame -> frame.sentNs)
        .max()
        .orElseThrow();
  }
}
