package org.telepresence.media.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.PayloadFormat;

class MixingTest {
  @ParameterizedTest
  @CsvSource({"20,20,20,20", "20,30,10,60", "1,20,25,10", "7,120,20,40", "255,20,30,20"})
  void eachHearsTheOthersAndNotThemselves(int tickMs, int muMs, int wideMs, int opusMs) {
    try (SimulatedBridge bridge = new SimulatedBridge("audio-ptime=" + tickMs)) {
      List<SimulatedCaller> callers =
          List.of(
              bridge.join("a", Codec.PCMU, muMs).hums(440),
              bridge.join("b", Codec.G722, wideMs).hums(610),
              bridge.join("c", Codec.OPUS, opusMs).hums(1030));
      bridge.runUntil(2);
      int[] tones = {440, 610, 1030};
      for (int listener = 0; listener < 3; listener++) {
        SimulatedCaller caller = callers.get(listener);
        float[] heard = caller.heard(1, 1.5);
        for (int talker = 0; talker < 3; talker++) {
          double levelDb = Signals.toneDb(heard, caller.rate, tones[talker]);
          if (talker == listener) {
            assertThat(levelDb).isLessThan(-60);
          } else {
            assertThat(levelDb).isCloseTo(-20, within(1.5));
          }
        }
        for (int i = 1; i < caller.received.size(); i++) {
          assertThat(
                  caller.received.get(i).mediaTimeNs() - caller.received.get(i - 1).mediaTimeNs())
              .isEqualTo(caller.encoding.packetMs() * 1_000_000L);
        }
      }
      assertThat(bridge.count("faults")).isZero();
    }
  }

  @Test
  void g711PassesThroughUnchangedEvenBesideAWidebandListener() {
    try (SimulatedBridge bridge = new SimulatedBridge()) {
      SimulatedCaller talker =
          bridge.join("a", Codec.PCMA).says(Signals.noise(8000, 4000, -20, 0.02, 1));
      SimulatedCaller listener = bridge.join("b", Codec.PCMA);
      bridge.join("c", Codec.OPUS);
      bridge.runUntil(0.5);
      byte[] sent = new byte[160];
      talker.encoder.encode(Signals.noise(8000, 4000, -20, 0.02, 1), sent);
      assertThat(listener.received.get(20).payload()).isEqualTo(sent);
    }
  }

  @Test
  void loudVoicesAreTurnedDownRatherThanClipped() {
    try (SimulatedBridge bridge = new SimulatedBridge()) {
      for (int hertz : new int[] {400, 500, 600}) {
        bridge.join("t" + hertz, Codec.PCMU).says(Signals.tone(8000, hertz, -5, 1));
      }
      SimulatedCaller listener = bridge.join("l", Codec.PCMU);
      bridge.runUntil(1);
      assertThat(listener.heardDb(500, 0.5, 1)).isBetween(-15.0, -11.0);
      assertThat(listener.heardDb(1500, 0.5, 1)).isLessThan(-55);
    }
  }

  @Test
  void onlyTheLoudestAreMixed() {
    try (SimulatedBridge bridge = new SimulatedBridge("audio-max-talkers=2")) {
      bridge.join("soft", Codec.PCMU).says(Signals.tone(8000, 430, -34, 1));
      bridge.runUntil(0.2);
      bridge.join("a", Codec.PCMU).hums(610);
      bridge.join("b", Codec.PCMU).hums(1030);
      SimulatedCaller listener = bridge.join("l", Codec.PCMU);
      bridge.runUntil(1);
      assertThat(listener.heardDb(430, 0.5, 1)).isLessThan(-70);
      assertThat(listener.heardDb(610, 0.5, 1)).isGreaterThan(-21);
      assertThat(listener.heardDb(1030, 0.5, 1)).isGreaterThan(-21);
    }
  }

  @Test
  void muteHoldAndVolumeTakeEffect() {
    try (SimulatedBridge bridge = new SimulatedBridge("audio-volume=0.5")) {
      SimulatedCaller talker = bridge.join("a", Codec.PCMU).hums(440);
      SimulatedCaller listener = bridge.join("l", Codec.PCMU);
      talker.update(false, 0.5, null, null);
      bridge.runUntil(0.5);
      assertThat(talker.member.levelDb()).isEqualTo(-20);
      talker.update(true, 1, null, null);
      bridge.runUntil(1);
      assertThat(talker.member.levelDb()).isEqualTo(-127);
      talker.update(false, 1, null, null);
      bridge.runUntil(1.5);
      talker.negotiate(false, talker.format);
      bridge.runUntil(2);
      talker.negotiate(true, talker.format);
      bridge.runUntil(2.5);
      assertThat(listener.heardDb(440, 0.2, 0.5)).isCloseTo(-32, within(0.5));
      assertThat(Signals.levelDb(listener.heard(0.51, 1))).isLessThan(-90);
      assertThat(listener.heardDb(440, 1.05, 1.5)).isCloseTo(-26, within(0.5));
      assertThat(Signals.levelDb(listener.heard(1.52, 2))).isLessThan(-90);
      assertThat(listener.heardDb(440, 2.1, 2.5)).isCloseTo(-26, within(0.5));
      assertThat(Signals.clickSize(listener.heard(0.2, 1.4), 8000, 440)).isLessThan(0.01);
    }
  }

  @Test
  void loopbackLetsCallersHearThemselves() {
    try (SimulatedBridge bridge = new SimulatedBridge("debug-audio-loopback=yes")) {
      SimulatedCaller caller = bridge.join("a", Codec.PCMU).hums(440);
      bridge.runUntil(0.5);
      assertThat(caller.heardDb(440, 0.2, 0.5)).isCloseTo(-20, within(0.5));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "audio-sample-rate=48000,OPUS,true",
    "audio-sample-rate=44100,G722,true",
    "audio-sample-rate=8000,OPUS,false",
    "audio-sample-rate=11025,G722,false",
    "codec-opus-maxrates=8000;48000,OPUS,false",
    "codec-opus-maxrates=48000;8000,OPUS,false"
  })
  void ratesBoundTheBand(String setting, Codec codec, boolean passes) {
    try (SimulatedBridge bridge = new SimulatedBridge(setting)) {
      SimulatedCaller talker = bridge.join("a", codec);
      talker.says(
          Signals.add(
              Signals.tone(talker.rate, 6000, -20, 1), Signals.tone(talker.rate, 500, -20, 1), 0));
      SimulatedCaller listener = bridge.join("l", codec);
      bridge.runUntil(0.6);
      assertThat(listener.heardDb(500, 0.3, 0.6)).isGreaterThan(-23);
      assertThat(listener.heardDb(6000, 0.3, 0.6))
          .isBetween(passes ? -24.0 : -150, passes ? -18.0 : -55);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 16})
  void bitsPerSampleSetTheResolution(int bits) {
    try (SimulatedBridge bridge = new SimulatedBridge("audio-bits-per-sample=" + bits)) {
      bridge.join("a", Codec.PCMU).says(Signals.tone(8000, 440, -55, 1));
      SimulatedCaller listener = bridge.join("l", Codec.PCMU);
      bridge.runUntil(0.5);
      assertThat(listener.heardDb(440, 0.2, 0.5) > -57).isEqualTo(bits == 16);
    }
  }

  @Test
  void stereoStaysStereoAndMonoListenersGetBothSides() {
    try (SimulatedBridge bridge = new SimulatedBridge("audio-channels=2")) {
      float[] left = Signals.tone(48000, 2000, -20, 1);
      float[] both = new float[2 * left.length];
      for (int i = 0; i < left.length; i++) {
        both[2 * i] = left[i];
      }
      bridge.join("a", Codec.OPUS, "stereo=1").says(both);
      bridge.join("b", Codec.PCMU).hums(440);
      SimulatedCaller stereo = bridge.join("s", Codec.OPUS, "stereo=1");
      SimulatedCaller mono = bridge.join("m", Codec.PCMU);
      bridge.runUntil(1);
      assertThat(stereo.heardDb(2000, 0.5, 1)).isCloseTo(-20, within(2.0));
      assertThat(Signals.toneDb(stereo.heard(0.5, 1, 1), 48000, 2000)).isLessThan(-35);
      assertThat(Signals.toneDb(stereo.heard(0.5, 1, 1), 48000, 440)).isCloseTo(-20, within(2.0));
      assertThat(mono.heardDb(2000, 0.5, 1)).isCloseTo(-26, within(2.0));
    }
  }

  @Test
  void theTapGetsVoicesAndFeedOnTheMixersClock() {
    try (SimulatedBridge bridge = new SimulatedBridge("audio-sample-rate=16000")) {
      SimulatedCaller caller = bridge.join("a", Codec.PCMU).hums(440);
      float[] music = Signals.tone(bridge.room.sampleRate(), 1000, -20, 0.02);
      bridge.room.setFeed(
          (samples, frames) -> {
            for (int i = 0; i < frames; i++) {
              samples[i] = (short) (music[i] * 32768);
            }
            return frames;
          });
      float[] tapped = new float[16000];
      bridge.room.setTap(
          (samples, frames, rate, channels, timeNs) -> {
            for (int i = 0; i < frames; i++) {
              tapped[(int) (timeNs * rate / 1_000_000_000) + i] = samples[i] / 32768f;
            }
          });
      bridge.runUntil(1);
      float[] end = Arrays.copyOfRange(tapped, 8000, 16000);
      assertThat(Signals.toneDb(end, 16000, 440)).isCloseTo(-20, within(0.5));
      assertThat(Signals.toneDb(end, 16000, 1000)).isCloseTo(-20, within(0.5));
      assertThat(caller.heardDb(1000, 0.5, 1)).isCloseTo(-20, within(0.5));
    }
  }

  @Test
  void aFaultEndsOneLegAlone() {
    try (SimulatedBridge bridge = new SimulatedBridge()) {
      bridge.join("a", Codec.PCMU).hums(440);
      SimulatedCaller broken = bridge.join("b", Codec.PCMU);
      SimulatedCaller listener = bridge.join("l", Codec.PCMU);
      broken.onSend =
          () -> {
            throw new IllegalStateException("expected by the test");
          };
      bridge.runUntil(0.5);
      assertThat(bridge.count("faults")).isEqualTo(1);
      assertThat(listener.heardDb(440, 0.2, 0.5)).isCloseTo(-20, within(0.5));
    }
  }

  @Test
  void aNewCodecTakesOverInMidCall() {
    try (SimulatedBridge bridge = new SimulatedBridge()) {
      SimulatedCaller caller = bridge.join("a", Codec.PCMU).hums(440);
      bridge.runUntil(0.2);
      caller.negotiate(true, new PayloadFormat(3, Codec.GSM, 8000, Map.of()));
      bridge.runUntil(0.4);
      List<Integer> sizes = new ArrayList<>();
      caller.received.forEach(sent -> sizes.add(sent.payload().length));
      assertThat(sizes.subList(0, 10)).containsOnly(160);
      assertThat(sizes.subList(10, 20)).containsOnly(33);
      assertThat(caller.received.get(10).mediaTimeNs()).isEqualTo(200_000_000);
      assertThat(bridge.count("packets.dropped", "reason", "unknown_format")).isPositive();
    }
  }
}
