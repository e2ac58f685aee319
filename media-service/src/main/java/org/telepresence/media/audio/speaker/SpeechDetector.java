package org.telepresence.media.audio.speaker;

import org.telepresence.media.audio.dsp.Pcm;
import org.telepresence.media.audio.dsp.PcmFormat;
import org.telepresence.media.audio.dsp.Periods;

/**
 * Judges one caller's sound in steps of 20 ms. A step is <em>active</em> if it stands out from the
 * caller's own noise floor, and <em>voiced</em> if it also has a pitch, which coughs, key clicks
 * and fans lack. A loud pure tone counts as voiced however steady it is.
 */
public final class SpeechDetector {
  static final int STEP_MS = 20;

  private static final int RATE = 4000;
  private static final int STEP = RATE / 1000 * STEP_MS;
  private static final int WINDOW = 100;
  private static final int MIN_PERIOD = RATE / 400;
  private static final int MAX_PERIOD = RATE / 65;
  private static final float PRE_EMPHASIS = 0.8f;
  private static final float ABOVE_FLOOR_DB = 6;
  private static final float LOWEST_FLOOR_DB = -62;
  private static final float TONE_DB = -36;
  private static final float VOICE_SIMILARITY = 0.6f;
  private static final float TONE_SIMILARITY = 0.93f;
  private static final float POWER_MEMORY = 0.93f;
  private static final int FLOOR_SPAN_STEPS = 75;

  private final float[] recent = new float[WINDOW + MAX_PERIOD];
  private int filled = recent.length - STEP;
  private float energy;
  private float lastSample;
  private float lastEdge;
  private float edgeBefore;
  private int unheardMs;

  // The floor is the lowest level of this span and the one before.
  private float spanLowDb;
  private float formerSpanLowDb;
  private int spanSteps;

  // Bit n tells of the step n steps ago.
  private long active;
  private long voiced;

  private float voicedPower;
  private float unvoicedPower;
  private float voiceDb = Pcm.SILENCE_DB;

  /** Takes a whole number of milliseconds. */
  public void onSound(float[] block, PcmFormat format) {
    int group = format.rate() / RATE * format.channels();
    for (int start = 0; start < block.length; start += group) {
      float sum = 0;
      for (int i = start; i < start + group; i++) {
        sum += block[i];
      }
      float sample = sum / group;
      energy += sample * sample;
      // A band-pass around the first formant: no rumble below, no half-sample periods above.
      float edge = sample - PRE_EMPHASIS * lastSample;
      recent[filled++] = edge + 2 * lastEdge + edgeBefore;
      edgeBefore = lastEdge;
      lastEdge = edge;
      lastSample = sample;
      if (filled == recent.length) {
        judge(energy / STEP);
        energy = 0;
        filled -= STEP;
        System.arraycopy(recent, STEP, recent, 0, filled);
      }
    }
  }

  /** That much time has passed without sound to judge. */
  public void onNothing(int ms) {
    for (unheardMs += ms; unheardMs >= STEP_MS; unheardMs -= STEP_MS) {
      record(false, false, 0);
    }
  }

  /** Drops what was heard, as for a caller who is muted. */
  public void forget() {
    active = 0;
    voiced = 0;
  }

  /** Whether anything stood out from the floor in that many of the last milliseconds. */
  public boolean activeWithin(int ms) {
    return count(active, 0, ms) > 0;
  }

  /** The milliseconds of voice in that many of the last, up to 1260. */
  int voicedMs(int withinMs) {
    return count(voiced, 0, withinMs) * STEP_MS;
  }

  boolean activeBetween(int fromMsAgo, int toMsAgo) {
    return count(active, fromMsAgo, toMsAgo) > 0;
  }

  /** Speech is loudest in its vowels; a cough is loudest in its burst, whatever voice follows. */
  boolean mostlyVoiced() {
    return voicedPower > unvoicedPower;
  }

  /** The recent level of the voiced steps. */
  float voiceDb() {
    return voiceDb;
  }

  private void judge(float power) {
    float levelDb = Pcm.powerToDb(power);
    spanLowDb = Math.min(spanLowDb, levelDb);
    float floorDb = Math.max(LOWEST_FLOOR_DB, Math.min(spanLowDb, formerSpanLowDb));
    if (++spanSteps == FLOOR_SPAN_STEPS) {
      spanSteps = 0;
      formerSpanLowDb = spanLowDb;
      spanLowDb = 0;
    }
    boolean standsOut = levelDb > floorDb + ABOVE_FLOOR_DB;
    boolean pitched =
        (standsOut || levelDb > TONE_DB)
            && hasPitch(standsOut ? VOICE_SIMILARITY : TONE_SIMILARITY);
    if (pitched) {
      voiceDb = voiced == 0 ? levelDb : voiceDb + 0.1f * (levelDb - voiceDb);
    }
    record(standsOut || pitched, pitched, power);
  }

  private boolean hasPitch(float minSimilarity) {
    for (int period = MIN_PERIOD; period <= MAX_PERIOD; period++) {
      if (Periods.similarity(recent, MAX_PERIOD, MAX_PERIOD - period, WINDOW, 1) > minSimilarity) {
        return true;
      }
    }
    return false;
  }

  private void record(boolean isActive, boolean isVoiced, float power) {
    voicedPower = POWER_MEMORY * voicedPower + (isVoiced ? power : 0);
    unvoicedPower = POWER_MEMORY * unvoicedPower + (isActive && !isVoiced ? power : 0);
    active = (active << 1) | (isActive ? 1 : 0);
    voiced = (voiced << 1) | (isVoiced ? 1 : 0);
  }

  private static int count(long steps, int fromMsAgo, int toMsAgo) {
    return Long.bitCount((steps & ((1L << (toMsAgo / STEP_MS)) - 1)) >>> (fromMsAgo / STEP_MS));
  }
}
