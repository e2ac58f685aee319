package org.telepresence.system.bench;

import static org.telepresence.system.bench.Table.fixed;
import static org.telepresence.system.bench.Table.percent;

import java.util.List;
import org.telepresence.system.av.AudioCodec;
import org.telepresence.system.process.Product;

/** How cost grows with the callers of one bridge, and with the number of bridges. */
final class ScalingBench {
  private static final int CALLERS_PER_BRIDGE = 4;

  private ScalingBench() {}

  static void run(Rig full) {
    Rig rig = full.brief();
    try (Product product = rig.product().rtpPorts(1400).start()) {
      Table table =
          new Table("Opus callers", "Bridges", "Cores", "Cores per 100 callers", "Delivered");
      try (Crowd warming = new Crowd(product).addAudio("1", AudioCodec.OPUS, 0, 100)) {
        Reading.ofAudio(product.program(), warming.phones(), rig.warmUp());
      }
      try (Crowd crowd = new Crowd(product)) {
        for (int callers : List.of(30, 100, 300)) {
          crowd.addAudio("2", AudioCodec.OPUS, crowd.phones().size(), callers);
          measure(rig, product, crowd, 1, table);
        }
      }
      try (Crowd crowd = new Crowd(product)) {
        int opened = 0;
        for (int bridges : List.of(5, 15, 50)) {
          for (; opened < bridges; opened++) {
            // Numbered so that only the first of them talks.
            int talker = Voices.TALKERS - 1;
            crowd.addAudio("3" + opened, AudioCodec.OPUS, talker, talker + CALLERS_PER_BRIDGE);
          }
          measure(rig, product, crowd, bridges, table);
        }
      }
    }
  }

  private static void measure(Rig rig, Product product, Crowd crowd, int bridges, Table table) {
    rig.settle();
    Reading reading = Reading.ofAudio(product.program(), crowd.phones(), rig.window());
    int callers = crowd.phones().size();
    table.row(
        callers,
        bridges,
        fixed(reading.cores(), 2),
        fixed(100 * reading.cores() / callers, 2),
        percent(reading.delivered()));
  }
}
