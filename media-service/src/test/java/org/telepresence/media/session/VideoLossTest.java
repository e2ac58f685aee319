package org.telepresence.media.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.telepresence.common.media.PayloadFormat;
import org.telepresence.common.media.StreamPlan.Feedback;
import org.telepresence.media.rtcp.Rtcp;
import org.telepresence.media.rtp.PacketCounters.Repair;
import org.telepresence.media.rtp.Times;
import org.telepresence.media.session.Plans.Abilities;
import org.telepresence.media.session.SimulatedCall.Frame;

/** Random loss in both directions at a round trip of 100 ms. */
class VideoLossTest {
  /** The longest that the compositor holds a picture back to keep motion even. */
  private static final int PLAYOUT_MS = 400;

  private static final List<PayloadFormat> WITH_FEC =
      List.of(Plans.VP8, Plans.RTX, Plans.RED, Plans.ULPFEC);

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void fivePercentIsRepairedByNackAlone(long seed) {
    for (Abilities abilities : List.of(Abilities.BROWSER, Abilities.NACK_WITHOUT_RTX)) {
      SimulatedCall call = new SimulatedCall(seed, abilities);
      List<Frame> frames = lose(call, 0.05);

      assertThat(call.shareShown(frames, PLAYOUT_MS)).isGreaterThan(0.98);
      assertThat(call.corruptFrames).isZero();
      assertThat(call.receiver.counters.counted(Repair.KEY_FRAME_REQUESTED)).isZero();
      assertThat(call.receiver.counters.counted(Repair.RECOVERED_BY_RETRANSMISSION))
          .isGreaterThan(500);
      assertThat(frames).allMatch(frame -> frame.bitrate == SimulatedCall.FULL_BITRATE);
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void twentyPercentIsNeverCorrupt(long seed) {
    for (Abilities abilities : List.of(Abilities.BROWSER, Abilities.NACK_WITHOUT_RTX)) {
      SimulatedCall call = new SimulatedCall(seed, abilities);
      List<Frame> frames = lose(call, 0.2);

      assertThat(call.corruptFrames).isZero();
      assertThat(call.shareShown(frames, 1000)).isGreaterThan(0.8);
      assertThat(call.bitrate()).as("the link's own loss is not congestion").isGreaterThan(500_000);
    }
  }

  @Test
  void aCleanPathAddsNoDelay() {
    SimulatedCall call = new SimulatedCall(1, Abilities.BROWSER);
    List<Frame> frames = lose(call, 0);

    assertThat(call.shareShown(frames, 1)).isEqualTo(1);
    assertThat(call.frames.get(0).bitrate).isEqualTo(SimulatedCall.FULL_BITRATE);
    assertThat(call.receiver.counters.counted(Repair.NACK_SENT)).isZero();
  }

  @Test
  void reorderingLosesNothingEvenWithoutFeedback() {
    SimulatedCall call = new SimulatedCall(1, Abilities.PLAIN);
    call.simulation.runMs(1000);
    call.forward.jitterNs = 30 * Times.MS;

    assertThat(call.shareShown(lose(call, 0), 40)).isEqualTo(1);
    assertThat(call.corruptFrames).isZero();
  }

  @Test
  void fecRepairsWhereThereIsNoNack() {
    SimulatedCall bare = new SimulatedCall(1, Abilities.of(List.of(Plans.VP8), Feedback.PLI));
    SimulatedCall fec = new SimulatedCall(1, Abilities.of(WITH_FEC, Feedback.PLI));

    assertThat(bare.shareShown(lose(bare, 0.02), PLAYOUT_MS)).isLessThan(0.4);
    assertThat(fec.shareShown(lose(fec, 0.02), PLAYOUT_MS)).isGreaterThan(0.7);
    assertThat(fec.receiver.counters.counted(Repair.RECOVERED_BY_FEC)).isGreaterThan(100);
    assertThat(fec.corruptFrames + bare.corruptFrames).isZero();
  }

  @Test
  void aLostFecPacketFreezesNothing() {
    SimulatedCall call = new SimulatedCall(1, Abilities.of(WITH_FEC, Feedback.PLI));
    lose(call, 0.03);
    call.forward.loss = 0;
    call.forward.loses = packet -> !Rtcp.isRtcp(packet) && packet.u8(20) == 99;
    call.simulation.runMs(2000);
    long fecBefore = call.sender.counters.counted(Repair.FEC_SENT);
    long abandonedBefore = call.receiver.counters.counted(Repair.ABANDONED);
    call.simulation.runMs(5000);

    assertThat(call.sender.counters.counted(Repair.FEC_SENT)).isGreaterThan(fecBefore + 100);
    assertThat(call.receiver.counters.counted(Repair.ABANDONED)).isEqualTo(abandonedBefore);
  }

  @Test
  void withoutTheJitterBufferNothingIsAskedForAgain() {
    SimulatedCall call =
        new SimulatedCall(new Simulation(1), Abilities.BROWSER, Map.of("video-jb-enabled", "no"));
    lose(call, 0.01);

    assertThat(call.receiver.counters.counted(Repair.NACK_SENT)).isZero();
    assertThat(call.receiver.counters.counted(Repair.KEY_FRAME_REQUESTED)).isPositive();
    assertThat(call.corruptFrames).isZero();
  }

  /** Runs a minute with that loss, after two clean seconds, and returns the minute's frames. */
  private static List<Frame> lose(SimulatedCall call, double loss) {
    call.simulation.runMs(2000);
    long startNs = call.simulation.nowNs();
    call.forward.loss = loss;
    call.back.loss = loss;
    call.simulation.runMs(62_000);
    List<Frame> frames = call.sentBetween(startNs, startNs + 60 * Times.SECOND);
    System.out.printf(
        "loss %.2f: %.1f%% of frames in time, %d key frames, mean %.0f kbit/s%n",
        loss,
        100 * call.shareShown(frames, PLAYOUT_MS),
        frames.stream().filter(frame -> frame.key).count(),
        frames.stream().mapToInt(frame -> frame.bitrate).average().orElseThrow() / 1000);
    return frames;
  }
}
