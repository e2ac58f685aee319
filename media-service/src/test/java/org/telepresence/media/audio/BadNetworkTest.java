package org.telepresence.media.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.DoubleSummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.telepresence.common.media.Codec;
import org.telepresence.media.audio.codec.Tuning;

class BadNetworkTest {
  /** From the microphone: 20 ms to fill a packet, and 13 ms to the next tick. */
  private static final double CLEAN_DELAY_MS = 33;

  @Test
  void aCleanNetworkAddsOnlyTheWaitForTheNextTickAndLipSyncKnowsIt() {
    try (SimulatedBridge bridge = new SimulatedBridge()) {
      float[] sound = Signals.add(new float[16000], Signals.tone(8000, 1000, -10, 0.1), 8000);
      SimulatedCaller talker = bridge.join("a", Codec.PCMU).says(sound);
      SimulatedCaller listener = bridge.join("l", Codec.PCMU);
      bridge.runUntil(1.5);
      float[] heard = listener.heard(0, 1.5);
      int first = 0;
      while (Math.abs(heard[first]) < 0.01) {
        first++;
      }
      assertThat(first / 8.0 - 1007).isCloseTo(CLEAN_DELAY_MS, within(1.0));
      assertThat(talker.delayMs()).isCloseTo(CLEAN_DELAY_MS, within(0.1));
    }
  }

  @ParameterizedTest
  @CsvSource({"0,false", "10,false", "0,true"})
  void opusSpeechHasNoLongGapAtTenPercentLossAndSixtyMillisecondsOfJitter(
      int fecPercent, boolean red) {
    try (SimulatedBridge bridge = new SimulatedBridge()) {
      float[] speech = Signals.speech(Signals.READER, 48000);
      SimulatedCaller talker = bridge.join("a", Codec.OPUS).says(speech);
      talker.encoder.tune(new Tuning(32000, fecPercent, false, false));
      talker.sendsRed = red;
      talker.loss = 0.1;
      talker.jitterMs = 60;
      SimulatedCaller listener = bridge.join("l", Codec.PCMU);
      double[] delays = new double[2000];
      for (int step = 0; step < delays.length; step++) {
        bridge.runUntil((step + 1) * 0.01);
        delays[step] = talker.delayMs() / 1000;
      }
      // A gap: what is heard is 15 dB under what was said, where that was speech.
      float[] heard = listener.heard(0, 20);
      int gapMs = 0;
      int longestMs = 0;
      for (int step = 50; step < delays.length; step++) {
        double saidAt = (step * 0.01 - delays[step] - 0.0165) % (speech.length / 48000.0);
        double saidDb = Signals.levelDb(Signals.cut(speech, 48000, saidAt, saidAt + 0.01));
        double heardDb = Signals.levelDb(Signals.cut(heard, 8000, step * 0.01, step * 0.01 + 0.01));
        gapMs = saidDb > -40 && heardDb < saidDb - 15 ? gapMs + 10 : 0;
        longestMs = Math.max(longestMs, gapMs);
      }
      double recovered = bridge.count("frames", "outcome", "recovered");
      double concealed = bridge.count("frames", "outcome", "concealed");
      assertThat(longestMs).isLessThanOrEqualTo(60);
      assertThat(talker.delayMs()).isLessThan(130);
      assertThat(recovered > concealed).isEqualTo(red || fecPercent > 0);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"OPUS", "G722", "SPEEX_WB", "PCMA", "AMR_NB_BE", "ILBC", "G729", "GSM"})
  void everyCodecBridgesALostPacketAndFallsSilentInALongLoss(Codec codec) {
    try (SimulatedBridge bridge = new SimulatedBridge()) {
      SimulatedCaller talker = bridge.join("a", codec, "mode=20");
      float[] vowel = new float[talker.rate];
      for (int harmonic = 1; harmonic <= 6; harmonic++) {
        Signals.add(vowel, Signals.tone(talker.rate, 130 * harmonic, -20 - 2 * harmonic, 1), 0);
      }
      talker.says(vowel);
      talker.losesAt = seconds -> (seconds > 0.5 && seconds < 0.52) || seconds > 1;
      SimulatedCaller listener = bridge.join("l", Codec.PCMU);
      bridge.runUntil(1.5);
      float[] heard = listener.heard(0, 1.5);
      for (double at = 0.4; at < 0.7; at += 0.01) {
        assertThat(Signals.levelDb(Signals.cut(heard, 8000, at, at + 0.01))).isGreaterThan(-32);
      }
      assertThat(Signals.levelDb(Signals.cut(heard, 8000, 1.2, 1.5))).isLessThan(-80);
      if (codec == Codec.PCMA) {
        assertThat(Signals.clickSize(Signals.cut(heard, 8000, 0.4, 1.5), 8000, 130))
            .isLessThan(1.2 * Signals.clickSize(Signals.cut(heard, 8000, 0.2, 0.4), 8000, 130));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theDelayDrainsAfterAStall(boolean speech) {
    try (SimulatedBridge bridge = new SimulatedBridge()) {
      SimulatedCaller talker = bridge.join("a", Codec.PCMU);
      talker.says(speech ? Signals.speech(Signals.READER, 8000) : Signals.tone(8000, 440, -20, 1));
      SimulatedCaller listener = bridge.join("l", Codec.PCMU);
      bridge.runUntil(2);
      talker.stalledUntil = 2.5;
      bridge.runUntil(2.6);
      assertThat(talker.delayMs()).isLessThan(CLEAN_DELAY_MS + 200 + 20);
      bridge.runUntil(9);
      assertThat(talker.delayMs()).isCloseTo(CLEAN_DELAY_MS, within(20.0));
      if (!speech) {
        assertThat(Signals.clickSize(listener.heard(2.7, 9), 8000, 440)).isLessThan(0.02);
      }
    }
  }

  @Test
  void maxLatencyIsTheBacklogAtWhichSoundIsDropped() {
    for (int limit : new int[] {100, 1000}) {
      try (SimulatedBridge bridge = new SimulatedBridge("audio-max-latency=" + limit)) {
        SimulatedCaller talker = bridge.join("a", Codec.PCMU).hums(440);
        bridge.runUntil(1);
        talker.stalledUntil = 1.5;
        bridge.runUntil(1.6);
        assertThat(bridge.count("packets.dropped", "reason", "backlog") > 0)
            .isEqualTo(limit == 100);
        assertThat(talker.delayMs()).isLessThan(CLEAN_DELAY_MS + limit + 20);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.001, 0.999})
  void anHourOfClockDriftLeavesTheDelayAtItsTarget(double speed) {
    try (SimulatedBridge bridge = new SimulatedBridge()) {
      SimulatedCaller talker =
          bridge.join("a", Codec.PCMU).says(Signals.speech(Signals.READER, 8000));
      talker.clockSpeed = speed;
      talker.member.configure(talker.plan(false, true, talker.format));
      DoubleSummaryStatistics delays = new DoubleSummaryStatistics();
      for (int second = 5; second <= 3600; second++) {
        bridge.runUntil(second);
        delays.accept(talker.delayMs());
      }
      // The target is a packet, the margin and half a tick.
      assertThat(delays.getMin()).isCloseTo(32, within(20.0));
      assertThat(delays.getMax()).isCloseTo(32, within(20.0));
      assertThat(bridge.count("frames", "outcome", "concealed")).isZero();
    }
  }

  @Test
  void aPauseInTheTimestampsIsSilenceAndNeverOldSound() {
    try (SimulatedBridge bridge = new SimulatedBridge()) {
      SimulatedCaller talker = bridge.join("a", Codec.OPUS).hums(440);
      talker.encoder.tune(new Tuning(32000, 20, false, false));
      talker.pausesAt = seconds -> seconds > 0.5 && seconds < 1.5;
      SimulatedCaller listener = bridge.join("l", Codec.PCMU);
      bridge.runUntil(2);
      assertThat(Signals.levelDb(listener.heard(0.68, 1.53))).isLessThan(-80);
      assertThat(listener.heardDb(440, 1.65, 2)).isGreaterThan(-22);
      assertThat(talker.delayMs()).isCloseTo(CLEAN_DELAY_MS, within(1.0));
      assertThat(bridge.count("frames", "outcome", "recovered")).isZero();
    }
  }

  @Test
  void comfortNoiseFillsAPauseAtTheStatedLevel() {
    try (SimulatedBridge bridge = new SimulatedBridge()) {
      SimulatedCaller talker = bridge.join("a", Codec.PCMU).hums(440);
      talker.pausesAt = seconds -> seconds > 0.5 && seconds < 1.5;
      SimulatedCaller listener = bridge.join("l", Codec.PCMU);
      bridge.runUntil(0.54);
      talker.inject(talker.noise, talker.timestamp, bridge.nowNs, 50, 20, 140);
      bridge.runUntil(2);
      assertThat(Signals.levelDb(listener.heard(0.7, 1.5))).isCloseTo(-50, within(1.5));
      assertThat(listener.heardDb(440, 1.6, 2)).isCloseTo(-20, within(0.5));
    }
  }

  @ParameterizedTest
  @CsvSource({"2,-900,-40000", "1,0,-4000", "1,0,4000", "1,0,4000000", "1,0,-40000"})
  void soundGoesOnAtOnceAfterANewSsrcOrATimestampJump(
      int ssrc, int sequenceStep, int timestampStep) {
    try (SimulatedBridge bridge = new SimulatedBridge()) {
      SimulatedCaller talker = bridge.join("a", Codec.PCMU).hums(440);
      SimulatedCaller listener = bridge.join("l", Codec.PCMU);
      bridge.runUntil(1);
      talker.ssrc = ssrc;
      talker.sequence += sequenceStep;
      talker.timestamp += timestampStep;
      talker.hums(700);
      bridge.runUntil(1.5);
      assertThat(listener.heardDb(700, 1.02, 1.08)).isCloseTo(-20, within(1.0));
      assertThat(talker.delayMs()).isCloseTo(CLEAN_DELAY_MS, within(1.0));
    }
  }

  @Test
  void floodsAndOversizedPacketsAreDroppedAndCounted() {
    try (SimulatedBridge bridge = new SimulatedBridge()) {
      SimulatedCaller caller = bridge.join("a", Codec.PCMU);
      caller.inject(caller.format, 0, 0, new int[3000]);
      for (int tick = 1; tick <= 5; tick++) {
        for (int i = 0; i < 100; i++) {
          caller.inject(caller.format, caller.sequence * 8, bridge.nowNs, new int[8]);
        }
        bridge.runUntil(tick * 0.02);
      }
      assertThat(bridge.count("packets.dropped", "reason", "too_large")).isEqualTo(1);
      assertThat(bridge.count("packets.dropped", "reason", "overflow")).isGreaterThan(5 * 36);
    }
  }
}
