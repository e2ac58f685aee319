package org.telepresence.media.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.Participant.Vector;
import org.telepresence.media.natives.NativeObjects;

class SpatialTest {
  /** Keeps the mix as the tap gets it, before any codec. */
  private static float[][] tap(SimulatedBridge bridge) {
    float[][] ears = new float[2][4 * 48000];
    bridge.room.setTap(
        (samples, frames, rate, channels, timeNs) -> {
          for (int i = 0; i < 2 * frames; i++) {
            ears[i % 2][(int) (timeNs * rate / 1_000_000_000) + i / 2] = samples[i] / 32768f;
          }
        });
    return ears;
  }

  private static double leftLeadDb(SimulatedCaller listener, int hertz, double from, double to) {
    return listener.heardDb(hertz, from, to)
        - Signals.toneDb(listener.heard(from, to, 1), 48000, hertz);
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 1})
  void aTalkerToOneSideIsLouderInThatEarWithoutClicks(int x) {
    try (SimulatedBridge bridge = new SimulatedBridge("audio-dim=3d")) {
      SimulatedCaller talker = bridge.join("a", Codec.OPUS, "stereo=1");
      float[] tone = Signals.tone(48000, 2000, -20, 1);
      float[] both = new float[2 * tone.length];
      for (int i = 0; i < both.length; i++) {
        both[i] = tone[i / 2];
      }
      talker.says(both).update(false, 1, new Vector(x, 0, 0), null);
      SimulatedCaller stereo = bridge.join("s", Codec.OPUS, "stereo=1");
      SimulatedCaller mono = bridge.join("m", Codec.PCMU);
      float[][] ears = tap(bridge);
      bridge.runUntil(1);
      assertThat(-x * leftLeadDb(stereo, 2000, 0.5, 1)).isGreaterThan(6);
      assertThat(mono.heardDb(2000, 0.5, 1)).isCloseTo(-20, within(1.5));
      assertThat(Signals.levelDb(talker.heard(0.5, 1))).isLessThan(-80);
      for (float[] ear : ears) {
        assertThat(Signals.clickSize(Signals.cut(ear, 48000, 0.5, 1), 48000, 2000))
            .isLessThan(0.003);
      }
    }
  }

  @Test
  void withoutAUsablePositionATalkerSitsAtTheirTile() {
    try (SimulatedBridge bridge = new SimulatedBridge("audio-dim=3d")) {
      SimulatedCaller talker = bridge.join("a", Codec.G722).hums(2000);
      talker.update(
          false, 1, new Vector(Float.NaN, 0, 0), new Vector(Float.POSITIVE_INFINITY, 0, 0));
      SimulatedCaller listener = bridge.join("l", Codec.OPUS, "stereo=1");
      float[][] ears = tap(bridge);
      bridge.runUntil(0.6);
      talker.member.seatAt(-0.8f, 0);
      bridge.runUntil(1.2);
      assertThat(leftLeadDb(listener, 2000, 0.3, 0.6)).isCloseTo(0, within(1.0));
      assertThat(leftLeadDb(listener, 2000, 0.8, 1.2)).isGreaterThan(4);
      assertThat(Signals.clickSize(Signals.cut(ears[0], 48000, 0.3, 1.2), 48000, 2000))
          .isLessThan(0.005);
    }
  }

  @Test
  void callersWithoutTilesAreSpreadOut() {
    try (SimulatedBridge bridge = new SimulatedBridge("audio-dim=3d")) {
      SimulatedCaller listener = bridge.join("l", Codec.OPUS, "stereo=1");
      bridge.join("a", Codec.G722).hums(2000);
      bridge.join("b", Codec.G722).hums(3000);
      bridge.runUntil(0.6);
      assertThat(leftLeadDb(listener, 2000, 0.3, 0.6)).isGreaterThan(3);
      assertThat(leftLeadDb(listener, 3000, 0.3, 0.6)).isLessThan(-3);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {-20, 20})
  void velocityShiftsThePitchWithoutStarvingTheStream(int approach) {
    try (SimulatedBridge bridge = new SimulatedBridge("audio-dim=3d")) {
      bridge
          .join("a", Codec.G722)
          .hums(500)
          .update(false, 1, new Vector(0, 0, -2), new Vector(0, 0, approach));
      float[][] ears = tap(bridge);
      bridge.runUntil(3);
      double shifted = 500 * 343.3 / (343.3 - approach);
      float[] left = Signals.cut(ears[0], 48000, 0.5, 3);
      assertThat(Signals.toneDb(left, 48000, shifted))
          .isGreaterThan(Signals.toneDb(left, 48000, 500) + 20);
      assertThat(Signals.clickSize(left, 48000, shifted)).isLessThan(0.002);
    }
  }

  @Test
  void twoHundredAndFiftySixSourcesAreMixedAndFreed() {
    long before = NativeObjects.live();
    try (SimulatedBridge bridge = new SimulatedBridge("audio-dim=3d", "audio-max-talkers=256")) {
      List<SimulatedCaller> callers = new ArrayList<>();
      for (int i = 0; i < 256; i++) {
        callers.add(
            bridge
                .join("c" + i, Codec.PCMU)
                .says(
                    Signals.tone(8000, i == 255 ? 3000 : i == 0 ? 2000 : 300 + 4 * i, -38, 0.25)));
        callers.get(i).update(false, 1, new Vector(i / 127.5f - 1, 0, 0), null);
      }
      float[][] ears = tap(bridge);
      bridge.runUntil(0.06);
      bridge.runUntil(0.2);
      assertThat(NativeObjects.live() - before).isEqualTo(256);
      float[] left = Signals.cut(ears[0], 48000, 0.1, 0.2);
      float[] right = Signals.cut(ears[1], 48000, 0.1, 0.2);
      assertThat(Signals.toneDb(left, 48000, 2000))
          .isGreaterThan(Signals.toneDb(right, 48000, 2000) + 6);
      assertThat(Signals.toneDb(right, 48000, 3000))
          .isGreaterThan(Signals.toneDb(left, 48000, 3000) + 6);
    }
    assertThat(NativeObjects.live()).isEqualTo(before);
  }
}
