package org.telepresence.media.audio;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.telepresence.common.media.Codec;

class SpeakerTest {
  private static final int RATE = 16000;
  private static final int CALLERS = 5;
  private static final String CODEC2 = "/usr/share/codec2/wav/";
  private static final List<String> RECORDINGS =
      List.of(
          Signals.READER,
          Signals.WOMAN,
          Signals.CARDS,
          Signals.SENTENCES,
          Signals.MAN,
          Signals.RADIO,
          CODEC2 + "forig.wav",
          Signals.READER.replace("0870", "0920"),
          CODEC2 + "morig.wav",
          CODEC2 + "big_dog.wav",
          Signals.CARDS.replace("005", "002"),
          CODEC2 + "cross.wav",
          CODEC2 + "mmt1.wav",
          Signals.READER.replace("0870", "0890"));

  private record Turn(int caller, double start, double end) {}

  /**
   * Five callers take turns, at levels up to 12 dB apart, each over noise 15 dB below their speech.
   * In each turn and in each gap, another coughs; a sixth types beside a loud fan.
   */
  @ParameterizedTest
  @CsvSource({"PCMU,4000,1", "G722,300,2", "OPUS,1000,6"})
  void theRightSpeakerIsShownOnRealSpeechInNoise(Codec codec, int noiseCorner, long seed) {
    try (SimulatedBridge bridge = new SimulatedBridge("audio-sample-rate=16000")) {
      List<SimulatedCaller> callers = new ArrayList<>();
      for (int i = 0; i <= CALLERS; i++) {
        callers.add(bridge.join("c" + i, codec, "maxplaybackrate=" + RATE));
      }
      int rate = callers.get(0).rate;
      Random random = new Random(seed);
      float[][] tracks = new float[CALLERS][];
      for (int i = 0; i < CALLERS; i++) {
        tracks[i] = Signals.noise(rate, noiseCorner, speechDb(i) - 15, 40, seed + i);
        callers.get(i).says(tracks[i]);
      }
      callers.get(CALLERS).says(typistWithFan(rate, random));
      List<Turn> turns = new ArrayList<>();
      double at = 1.5;
      for (int i = 0; i < 8; i++) {
        int caller = (2 * i + (int) seed) % CALLERS;
        float[] words = words(RECORDINGS.get((i + (int) seed) % RECORDINGS.size()), rate);
        Signals.add(tracks[caller], Signals.atLevel(words, speechDb(caller)), (int) (at * rate));
        Turn turn = new Turn(caller, at, at + (double) words.length / rate);
        turns.add(turn);
        Signals.add(tracks[(caller + 1) % CALLERS], cough(rate, random), (int) ((at + 1) * rate));
        boolean gap = i % 2 == 0;
        if (gap) {
          Signals.add(
              tracks[(caller + 3) % CALLERS],
              cough(rate, random),
              (int) ((turn.end() + 0.3) * rate));
        }
        at = turn.end() + (gap ? 1.5 : 0.1);
      }
      int right = 0;
      int all = 0;
      for (Turn turn : turns) {
        for (double time = turn.start() + 0.6; time < turn.end(); time += 0.02) {
          bridge.runUntil(time);
          all++;
          int shown = bridge.speakers.size() - 1;
          right += shown >= 0 && bridge.speakers.get(shown).equals("c" + turn.caller()) ? 1 : 0;
        }
      }
      assertThat(bridge.speakers)
          .isEqualTo(turns.stream().map(turn -> "c" + turn.caller()).toList());
      assertThat((double) right / all).isGreaterThanOrEqualTo(0.95);
    }
  }

  @Test
  void aMutedCallerNeverWinsAndTalkingFollowsTheSound() {
    try (SimulatedBridge bridge = new SimulatedBridge()) {
      SimulatedCaller muted =
          bridge.join("muted", Codec.PCMU).says(Signals.speech(Signals.READER, 8000));
      muted.update(true, 1, null, null);
      bridge.runUntil(3);
      assertThat(bridge.speakers).isEmpty();
      SimulatedCaller singer = bridge.join("singer", Codec.PCMU).hums(440);
      bridge.runUntil(8);
      assertThat(bridge.speakers).containsExactly("singer");
      assertThat(bridge.talking).containsExactly("singer");
      singer.member.close();
      bridge.runUntil(8.3);
      assertThat(bridge.talking).isEmpty();
    }
  }

  private static double speechDb(int caller) {
    return -18 - 3 * caller;
  }

  /** Up to 3.5 s of a recording, from its first word to its last. */
  private static float[] words(String file, int rate) {
    float[] sound = Signals.speech(file, rate);
    double start = 0;
    while (Signals.levelDb(Signals.cut(sound, rate, start, start + 0.02)) < -30) {
      start += 0.02;
    }
    double end = Math.min(start + 3.5, (double) sound.length / rate);
    while (Signals.levelDb(Signals.cut(sound, rate, end - 0.02, end)) < -30) {
      end -= 0.02;
    }
    return Signals.cut(sound, rate, start, end);
  }

  /** A model of a double cough: twice a loud burst that dies away into 60 ms of voice. */
  private static float[] cough(int rate, Random random) {
    float[] sound = new float[rate];
    for (int start : new int[] {0, rate * 2 / 5}) {
      float[] burst = Signals.noise(rate, 800, -10, 0.3, random.nextLong());
      for (int i = 0; i < burst.length; i++) {
        burst[i] *= (float) Math.exp(-9.0 * i / rate);
      }
      Signals.add(sound, burst, start);
      Signals.add(
          sound, Signals.tone(rate, 200 + random.nextInt(150), -20, 0.06), start + rate / 5);
    }
    return sound;
  }

  private static float[] typistWithFan(int rate, Random random) {
    float[] sound =
        Signals.add(Signals.noise(rate, 200, -28, 10, 7), Signals.tone(rate, 120, -32, 10), 0);
    for (int at = 0; at < sound.length; at += rate / 12 + random.nextInt(rate / 6)) {
      float[] click = Signals.noise(rate, 3000, -12, 0.02, random.nextLong());
      for (int i = 0; i < click.length; i++) {
        click[i] *= (float) Math.exp(-200.0 * i / rate);
      }
      Signals.add(sound, click, at);
    }
    return sound;
  }
}
