package org.telepresence.media.audio;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.telepresence.common.media.Codec;
import org.telepresence.media.audio.codec.Tuning;

/** What keeps a large bridge cheap must not be heard. */
class SharingTest {
  @ParameterizedTest
  @EnumSource(names = {"OPUS", "G722", "PCMU", "G729", "GSM", "AMR_NB_OA", "SPEEX_WB", "ILBC"})
  void movingToAnOwnEncoderAndBackDoesNotClick(Codec codec) {
    try (SimulatedBridge bridge = new SimulatedBridge()) {
      bridge.join("tone", Codec.PCMU).hums(440);
      SimulatedCaller mover = bridge.join("mover", codec);
      SimulatedCaller stayer = bridge.join("stayer", codec);
      bridge.runUntil(1);
      assertThat(bridge.encoders()).isEqualTo(2);
      mover.says(Signals.tone(mover.rate, 300, -55, 1));
      bridge.runUntil(1.3);
      assertThat(bridge.encoders()).isEqualTo(3);
      mover.update(true, 1, null, null);
      mover.says(new float[0]);
      bridge.runUntil(8.5);
      assertThat(bridge.encoders()).isEqualTo(2);
      double usual = Signals.clickSize(stayer.heard(0.5, 8.4), mover.rate, 440);
      double moved = Signals.clickSize(mover.heard(0.5, 8.4), mover.rate, 440);
      assertThat(moved).isLessThan(Math.max(0.01, 1.5 * usual));
    }
  }

  @ParameterizedTest
  @CsvSource({"32000,false", "96000,false", "96000,true"})
  void quietCallersAreSkippedButHeardFromTheirFirstWord(int bitrate, boolean levelExtension) {
    try (SimulatedBridge bridge = new SimulatedBridge()) {
      float[] speech = Signals.cut(Signals.speech(Signals.CARDS, 48000), 48000, 0, 1);
      List<SimulatedCaller> quiet = new ArrayList<>();
      for (int i = 0; i < 3; i++) {
        bridge.join("loud" + i, Codec.PCMU).says(Signals.noise(8000, 500, -44, 1, i));
        SimulatedCaller caller = bridge.join("quiet" + i, Codec.OPUS);
        caller.encoder.tune(new Tuning(bitrate, 0, false, false));
        caller.sendsLevel = levelExtension;
        quiet.add(caller.says(Signals.noise(48000, 500, -54, 4, i)));
      }
      quiet.get(0).says(Signals.add(Signals.noise(48000, 500, -54, 4, 9), speech, 3 * 48000));
      SimulatedCaller listener = bridge.join("l", Codec.PCMU);
      bridge.runUntil(2);
      double skipped = bridge.count("frames", "outcome", "skipped");
      bridge.runUntil(3);
      assertThat(bridge.count("frames", "outcome", "skipped") - skipped).isGreaterThan(0.75 * 150);
      assertThat(bridge.encoders()).isEqualTo(5);
      bridge.runUntil(4.2);
      double saidAt = 3 + onset(speech, 48000) + quiet.get(0).delayMs() / 1000;
      assertThat(3 + onset(listener.heard(3, 4.1), 8000) - saidAt).isBetween(-0.02, 0.04);
    }
  }

  @Test
  void aToneThatBeginsWithoutAnOnsetIsStillFound() {
    try (SimulatedBridge bridge = new SimulatedBridge()) {
      for (int i = 0; i < 4; i++) {
        bridge.join("noise" + i, Codec.PCMU).says(Signals.noise(8000, 500, -50, 1, i));
      }
      float[] swell = Signals.tone(48000, 500, -20, 4);
      for (int i = 0; i < swell.length; i++) {
        swell[i] *= (float) Math.pow(10, Math.min(0, i / 48000.0 - 3));
      }
      bridge.join("swell", Codec.OPUS).says(swell);
      SimulatedCaller listener = bridge.join("l", Codec.PCMU);
      bridge.runUntil(3.6);
      assertThat(listener.heardDb(500, 3.1, 3.5)).isGreaterThan(-22);
    }
  }

  private static double onset(float[] sound, int rate) {
    double at = 0;
    while (Signals.levelDb(Signals.cut(sound, rate, at, at + 0.01)) < -32) {
      at += 0.01;
    }
    return at;
  }
}
