package org.telepresence.system.bench;

import static org.telepresence.system.bench.Table.fixed;

import java.awt.Color;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.telepresence.system.av.AudioCodec;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Wait;
import org.telepresence.system.timing.Clapper;
import org.telepresence.system.timing.Samples;

/** The delay through the bridge on a clean network. */
final class DelayBench {
  /**
   * Delay depends on where a caller's packets fall within the mixer's tick, so many are sampled.
   */
  private static final int PAIRS = 10;

  private static final int PTIME_MS = 20;

  private DelayBench() {}

  static void run(Rig rig) {
    try (Product product = rig.product().start()) {
      Table table = new Table("Delay", "Median (ms)", "95th percentile (ms)", "Samples");
      audio(rig, product, AudioCodec.PCMU, rig.warmUp(), table);
      audio(rig, product, AudioCodec.OPUS, rig.warmUp().dividedBy(3), table);
      video(rig, product, VideoCodec.VP8, table);
      video(rig, product, VideoCodec.H264, table);
    }
  }

  private static void audio(
      Rig rig, Product product, AudioCodec codec, Duration warmUp, Table table) {
    Clapper clapper = new Clapper(2, 2);
    List<Phone> talkers = new ArrayList<>();
    List<Phone> listeners = new ArrayList<>();
    for (int pair = 0; pair < PAIRS; pair++) {
      String bridge = codec.payloadType + "0" + pair;
      listeners.add(Phone.named("listener").audio(codec).call(product, bridge));
      talkers.add(Phone.named("talker").audio(codec).sound(clapper).call(product, bridge));
    }
    Wait.pass(warmUp);
    long startNs = System.nanoTime();
    Wait.pass(rig.brief().window());
    talkers.forEach(Phone::close);
    listeners.forEach(Phone::close);
    // The caller spent one ptime filling its packet before the bridge could see it.
    List<Double> delays =
        listeners.stream()
            .flatMap(listener -> clapper.audioDelaysMs(listener, startNs).stream())
            .map(ms -> ms - PTIME_MS)
            .toList();
    row(table, "Audio, " + codec, delays);
  }

  private static void video(Rig rig, Product product, VideoCodec codec, Table table) {
    Clapper clapper = new Clapper(1280, 720);
    String bridge = "" + codec.payloadType;
    long startNs;
    Phone viewer =
        Phone.named("viewer").audio(AudioCodec.OPUS).video(codec, Color.BLUE).call(product, bridge);
    // At 29 fps the caller's frames sweep through every phase of the bridge's 30.
    try (viewer;
        Phone actor =
            Phone.named("actor")
                .audio(AudioCodec.OPUS)
                .sound(clapper)
                .video(codec, clapper)
                .fps(29)
                .call(product, bridge)) {
      actor.awaitColors(Clapper.COLOR);
      rig.settle();
      startNs = System.nanoTime();
      Wait.pass(rig.brief().window());
    }
    row(table, "Video, " + codec + " 720p30", clapper.videoDelaysMs(viewer, startNs));
  }

  private static void row(Table table, String name, List<Double> delaysMs) {
    Samples samples = Samples.of(delaysMs);
    table.row(name, fixed(samples.median(), 1), fixed(samples.percentile(95), 1), delaysMs.size());
  }
}
