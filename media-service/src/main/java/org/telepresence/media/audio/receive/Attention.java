package org.telepresence.media.audio.receive;

import org.telepresence.media.audio.codec.Decoder;

/**
 * Decides which of a caller's packets are worth decoding. While a caller dozes, those that the
 * level extension or the codec's own flags call quiet are skipped, apart from a regular sample.
 */
public final class Attention {
  private static final int SAMPLE_EVERY_MS = 320;
  private static final int SAMPLE_MS = 20;

  private boolean dozing;
  private float wakeDb;
  private int sampleLeftMs;
  private int unheardMs;

  Attention() {}

  /** Decodes everything. */
  public void wake() {
    dozing = false;
  }

  /** Decodes what may be louder than that level. */
  public void doze(float wakeDb) {
    dozing = true;
    this.wakeDb = wakeDb;
  }

  boolean listening() {
    return !dozing || sampleLeftMs > 0;
  }

  boolean wants(Packet packet, Decoder decoder) {
    if (dozing && sampleLeftMs == 0) {
      boolean quiet =
          packet.audioLevel >= 0
              ? -packet.audioLevel < wakeDb
              : decoder.looksQuiet(packet.payload, packet.length);
      if (!quiet || unheardMs >= SAMPLE_EVERY_MS) {
        sampleLeftMs = SAMPLE_MS;
      }
    }
    return listening();
  }

  void onBlock(boolean heard, int tickMs) {
    if (heard) {
      sampleLeftMs = Math.max(0, sampleLeftMs - tickMs);
      unheardMs = 0;
    } else {
      unheardMs = Math.min(SAMPLE_EVERY_MS, unheardMs + tickMs);
    }
  }
}
