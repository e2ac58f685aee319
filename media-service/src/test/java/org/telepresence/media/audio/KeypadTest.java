package org.telepresence.media.audio;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.telepresence.common.media.Codec;

class KeypadTest {
  private static final int END = 0x80;

  @Test
  void eachEventCountsOnce() {
    try (SimulatedBridge bridge = new SimulatedBridge()) {
      SimulatedCaller caller = bridge.join("a", Codec.PCMU);
      int[][] packets = {
        {1000, 1, 0},
        {1000, 1, 0},
        {1000, 1, END},
        {1000, 1, END},
        {1000, 1, END}, // no marker
        {2000, 1, END}, // only the end of the same key arrives
        {3000, 2, 0},
        {3000, 2, END},
        {3000, 11, 0},
        {3000, 2, END},
        {3000, 11, END}, // one timestamp
        {1000, 1, END}, // a straggler
        {4000, 10, 0},
        {4000 + 65535, 10, 0},
        {4000 + 65535, 10, END}, // a long press
        {90000, 16, END} // hook flash
      };
      for (int[] packet : packets) {
        caller.inject(caller.events, packet[0], 0, packet[1], packet[2], 0, 160);
      }
      caller.inject(caller.events, 99000, 0, 5);
      bridge.runUntil(0.02);
      assertThat(caller.digits.toString()).isEqualTo("112#*");
      assertThat(bridge.count("packets.dropped", "reason", "malformed")).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"PCMU", "G722", "OPUS"})
  void tonesInTheSoundAreReadAndKeptOutOfTheMix(Codec codec) {
    try (SimulatedBridge bridge = new SimulatedBridge()) {
      SimulatedCaller caller = bridge.join("a", codec);
      caller.says(keys(caller.rate));
      SimulatedCaller listener = bridge.join("l", Codec.PCMU);
      bridge.runUntil(3.9);
      assertThat(caller.digits.toString()).isEqualTo("123A456B789C*0#D");
      float[] heard = listener.heard(0, 3.9);
      int runMs = 0;
      for (int ms = 0; ms < 3900; ms += 2) {
        runMs =
            Signals.levelDb(Signals.cut(heard, 8000, ms / 1e3, (ms + 2) / 1e3)) > -40
                ? runMs + 2
                : 0;
        assertThat(runMs).as("at %d ms", ms).isLessThanOrEqualTo(22); // Q.24: no key below 23 ms
      }
    }
  }

  @Test
  void aMutedCallerCanPressKeysAndAKeySentBothWaysCountsOnce() {
    try (SimulatedBridge bridge = new SimulatedBridge()) {
      SimulatedCaller muted = bridge.join("a", Codec.PCMU).says(keys(8000));
      muted.update(true, 1, null, null);
      SimulatedCaller both = bridge.join("b", Codec.PCMU).says(keys(8000));
      SimulatedCaller late = bridge.join("c", Codec.PCMU).says(keys(8000));
      bridge.runUntil(0.12);
      both.inject(both.events, both.timestamp, bridge.nowNs, 1, END, 0, 160);
      bridge.runUntil(0.22);
      late.inject(late.events, late.timestamp, bridge.nowNs, 1, END, 0, 160);
      bridge.runUntil(0.3);
      assertThat(late.digits.toString()).isEqualTo("1");
      assertThat(muted.digits.toString()).isEqualTo("1");
      assertThat(both.digits.toString()).isEqualTo("1");
    }
  }

  @Test
  void speechPressesNoKey() {
    try (SimulatedBridge bridge = new SimulatedBridge()) {
      StringBuilder digits = new StringBuilder();
      for (String file :
          new String[] {Signals.READER, Signals.SENTENCES, Signals.WOMAN, Signals.RADIO}) {
        SimulatedCaller caller = bridge.join(file, Codec.PCMU).says(Signals.speech(file, 8000));
        bridge.runUntil(bridge.nowNs / 1e9 + 13);
        caller.member.close();
        digits.append(caller.digits);
      }
      assertThat(digits.toString()).isEmpty();
    }
  }

  /** All sixteen keys, 80 ms each, starting at every phase of the tick. */
  private static float[] keys(int rate) {
    int[] rows = {697, 770, 852, 941};
    int[] columns = {1209, 1336, 1477, 1633};
    float[] sound = new float[4 * rate];
    for (int key = 0; key < 16; key++) {
      int at = (100 + 223 * key) * (rate / 1000);
      Signals.add(sound, Signals.tone(rate, rows[key / 4], -16, 0.08), at);
      Signals.add(sound, Signals.tone(rate, columns[key % 4], -14, 0.08), at);
    }
    return sound;
  }
}
