package org.telepresence.media.audio.mixer;

import java.util.ArrayList;
import java.util.List;
import org.telepresence.media.audio.dsp.Pcm;

/**
 * Picks the few callers to mix, by energy alone so that music and tones count. Any three audible
 * callers get in; more do only while they are near the loudest, which keeps room noise out.
 */
public final class Loudest {
  /** A caller at or below this level is not mixed. */
  public static final float AUDIBLE_DB = -62;

  private static final int ALWAYS = 3;
  private static final float EXTRA_DB = -42;
  private static final float EXTRA_RANGE_DB = 24;
  private static final float HYSTERESIS_DB = 6;
  private static final float RELEASE_DB_PER_MS = 0.015f;

  /** One caller's claim to a place in the mix. */
  public static final class Entry {
    private float loudnessDb = Pcm.SILENCE_DB;
    private boolean chosen;

    /** Follows a rise at once and a fall slowly, so a place is kept between words. */
    public void onLevel(float levelDb, int elapsedMs) {
      loudnessDb = Math.max(levelDb, loudnessDb - RELEASE_DB_PER_MS * elapsedMs);
    }

    public void withdraw() {
      loudnessDb = Pcm.SILENCE_DB;
    }

    public float loudnessDb() {
      return loudnessDb;
    }

    public boolean chosen() {
      return chosen;
    }
  }

  private final List<Entry> entries = new ArrayList<>();
  private final int most;

  public Loudest(int most) {
    this.most = most;
  }

  public void add(Entry entry) {
    entries.add(entry);
  }

  public void remove(Entry entry) {
    entries.remove(entry);
  }

  public void choose() {
    boolean changed = true;
    for (int round = 0; changed && round <= most; round++) {
      changed = improve();
    }
  }

  /** Makes the one most pressing change, if there is any. */
  private boolean improve() {
    Entry weakest = null;
    Entry waiting = null;
    float topDb = Pcm.SILENCE_DB;
    int count = 0;
    for (int i = 0; i < entries.size(); i++) {
      Entry entry = entries.get(i);
      topDb = Math.max(topDb, entry.loudnessDb);
      if (entry.chosen) {
        count++;
        weakest = weakest == null || entry.loudnessDb < weakest.loudnessDb ? entry : weakest;
      } else if (waiting == null || entry.loudnessDb > waiting.loudnessDb) {
        waiting = entry;
      }
    }
    if (weakest != null && weakest.loudnessDb < threshold(count, topDb) - HYSTERESIS_DB) {
      weakest.chosen = false;
      return true;
    }
    if (waiting == null || waiting.loudnessDb <= AUDIBLE_DB) {
      return false;
    }
    if (count < most && waiting.loudnessDb > threshold(count + 1, topDb)) {
      waiting.chosen = true;
    } else if (weakest != null && waiting.loudnessDb > weakest.loudnessDb + HYSTERESIS_DB) {
      weakest.chosen = false;
      waiting.chosen = true;
    }
    return waiting.chosen;
  }

  private static float threshold(int place, float topDb) {
    return place <= ALWAYS ? AUDIBLE_DB : Math.max(EXTRA_DB, topDb - EXTRA_RANGE_DB);
  }
}
