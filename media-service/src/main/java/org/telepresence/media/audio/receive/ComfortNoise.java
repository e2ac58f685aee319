package org.telepresence.media.audio.receive;

import java.util.Arrays;

/** The background that a caller describes instead of sending it (RFC 3389). */
final class ComfortNoise {
  private static final int MAX_ORDER = 12;

  /** Nobody can fill the mix with loud noise at the cost of one packet. */
  private static final float LOUDEST_DB = -40;

  private static final float MAX_REFLECTION = 0.99f;
  private static final float ROOM_REFLECTION = -0.9f;

  private final float[] reflections = new float[MAX_ORDER];
  private final float[] memory = new float[MAX_ORDER + 1];
  private int order;
  private float amplitude;
  private int seed = 1;

  /** Section 3: a level in -dBov, then the reflection coefficients of an all-pole filter. */
  void describe(byte[] payload, int length) {
    order = Math.min(length - 1, MAX_ORDER);
    for (int i = 0; i < order; i++) {
      float reflection = ((payload[i + 1] & 0xFF) - 127) / 128f;
      reflections[i] = Math.max(-MAX_REFLECTION, Math.min(MAX_REFLECTION, reflection));
    }
    start(Math.min(LOUDEST_DB, -(payload[0] & 0x7F)));
  }

  /** Dull noise like a room's, or silence if the level is too high to have been a background. */
  void imitate(float levelDb) {
    order = 1;
    reflections[0] = ROOM_REFLECTION;
    start(levelDb);
    if (levelDb > LOUDEST_DB) {
      stop();
    }
  }

  void stop() {
    amplitude = 0;
  }

  void addTo(float[] out, int at, int count) {
    if (amplitude == 0) {
      return;
    }
    for (int i = at; i < at + count; i++) {
      seed = seed * 1664525 + 1013904223;
      float value = amplitude * seed / Integer.MAX_VALUE;
      for (int stage = order - 1; stage >= 0; stage--) {
        value -= reflections[stage] * memory[stage];
        memory[stage + 1] = memory[stage] + reflections[stage] * value;
      }
      memory[0] = value;
      out[i] += value;
    }
  }

  private void start(float levelDb) {
    amplitude = (float) (Math.sqrt(3) * Math.pow(10, levelDb / 20));
    for (int i = 0; i < order; i++) {
      amplitude *= (float) Math.sqrt(1 - reflections[i] * reflections[i]);
    }
    Arrays.fill(memory, 0);
  }
}
