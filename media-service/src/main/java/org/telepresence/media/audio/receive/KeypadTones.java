package org.telepresence.media.audio.receive;

import org.telepresence.media.audio.dsp.Pcm;
import org.telepresence.media.audio.dsp.PcmFormat;

/** Finds keypad tones (ITU-T Q.23) in a caller's sound, looking at the last 13 ms every 10 ms. */
final class KeypadTones {
  private static final int[] HERTZ = {697, 770, 852, 941, 1209, 1336, 1477, 1633};
  private static final String KEYS = "123A456B789C*0#D";
  private static final int WINDOW_MS = 13;
  private static final int HOP_MS = 10;
  private static final float QUIETEST_DB = -42;

  /** The share of the power that the pair must hold, which speech hardly ever reaches. */
  private static final float PURITY = 0.8f;

  /** The most that one tone may exceed the other, in power. */
  private static final float MAX_TWIST = 8;

  private static final int HOPS_TO_PRESS = 3;
  private static final int HOPS_TO_RELEASE = 3;

  private final float[] coefficients = new float[HERTZ.length];
  private final float[] powers = new float[HERTZ.length];
  private final float[] window;
  private final int channels;
  private final int hop;
  private int filled;
  private char candidate = TelephoneEvents.NONE;
  private char held = TelephoneEvents.NONE;
  private int hits;
  private int misses = HOPS_TO_RELEASE;
  private boolean sounding;

  KeypadTones(PcmFormat format) {
    channels = format.channels();
    window = new float[format.frames(WINDOW_MS)];
    hop = format.frames(HOP_MS);
    filled = window.length - hop;
    for (int i = 0; i < HERTZ.length; i++) {
      coefficients[i] = (float) (2 * Math.cos(2 * Math.PI * HERTZ[i] / format.rate()));
    }
  }

  /** Whether the last block holds a tone, or what may be the end of one. */
  boolean sounding() {
    return sounding;
  }

  /** The key whose press became certain in this block, or {@link TelephoneEvents#NONE}. */
  char onBlock(float[] block) {
    char pressed = TelephoneEvents.NONE;
    sounding = held != TelephoneEvents.NONE || misses == 0;
    for (int i = 0; i < block.length; i += channels) {
      window[filled++] = block[i];
      if (filled == window.length) {
        if (onHop(detect())) {
          pressed = held;
        }
        filled -= hop;
        System.arraycopy(window, hop, window, 0, filled);
      }
    }
    return pressed;
  }

  private boolean onHop(char key) {
    hits = key == candidate ? Math.min(hits + 1, HOPS_TO_PRESS) : 1;
    candidate = key;
    if (key == TelephoneEvents.NONE) {
      misses = Math.min(misses + 1, HOPS_TO_RELEASE);
      if (misses == HOPS_TO_RELEASE) {
        held = TelephoneEvents.NONE;
      }
      return false;
    }
    misses = 0;
    sounding = true;
    if (hits < HOPS_TO_PRESS || key == held) {
      return false;
    }
    held = key;
    return true;
  }

  private char detect() {
    float levelDb = Pcm.levelDb(window, 0, window.length);
    if (levelDb < QUIETEST_DB) {
      return TelephoneEvents.NONE;
    }
    float total = (float) Math.pow(10, levelDb / 10);
    int row = strongest(0);
    if (powers[row] < total * PURITY / (1 + MAX_TWIST)) {
      return TelephoneEvents.NONE;
    }
    int column = strongest(4);
    float low = powers[row];
    float high = powers[column];
    return low + high > PURITY * total && low < MAX_TWIST * high && high < MAX_TWIST * low
        ? KEYS.charAt(4 * row + column - 4)
        : TelephoneEvents.NONE;
  }

  /** Measures a group of four frequencies by Goertzel's algorithm. */
  private int strongest(int first) {
    int best = first;
    for (int tone = first; tone < first + 4; tone++) {
      float coefficient = coefficients[tone];
      float last = 0;
      float before = 0;
      for (float sample : window) {
        float next = sample - before + coefficient * last;
        before = last;
        last = next;
      }
      float energy = last * last + before * before - coefficient * last * before;
      powers[tone] = 2 * energy / ((float) window.length * window.length);
      best = powers[tone] > powers[best] ? tone : best;
    }
    return best;
  }
}
