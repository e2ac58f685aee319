package org.telepresence.system.bench;

import java.time.Duration;
import org.telepresence.system.av.Recording;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Product;

/** A running call that shows whether sound stays whole: one caller sends a tone, one listens. */
final class ToneProbe implements AutoCloseable {
  private static final int HZ = 1000;

  /**
   * What was heard: the time without the tone, its longest stretch, and the longest wait for a
   * packet.
   */
  record Verdict(Duration missing, Duration longestGap, Duration longestWait) {}

  final Phone talker;
  final Phone listener;

  ToneProbe(Product product, String bridge) {
    talker = Phone.named("talker").tone(HZ).call(product, bridge);
    listener = Phone.named("listener").call(product, bridge);
    listener.awaitTones(HZ);
  }

  Verdict since(long timeNs) {
    Duration wait = listener.audio().rtp().longestGapSince(timeNs);
    Recording heard = listener.audio().heardSince(timeNs);
    int step = heard.sampleRate() / 100;
    long missingMs = 0;
    for (int from = 0; from + step <= heard.frames(); from += step) {
      missingMs += heard.slice(from, from + step).hasTones(HZ) ? 0 : 10;
    }
    return new Verdict(Duration.ofMillis(missingMs), heard.longestGap(HZ), wait);
  }

  @Override
  public void close() {
    talker.close();
    listener.close();
  }
}
