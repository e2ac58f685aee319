package org.telepresence.system.bench;

import static org.telepresence.system.bench.Table.fixed;
import static org.telepresence.system.bench.Table.percent;

import java.time.Duration;
import java.util.List;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Wait;

/** Twice as many nine-caller video bridges as one core can carry, and then one again. */
final class OverloadBench {
  private static final double FULL_FPS = 29;
  private static final Duration SECOND = Duration.ofSeconds(1);

  private OverloadBench() {}

  static void run(Rig rig) {
    int callers = VideoBench.GRID.count();
    try (Cores cores = new Cores();
        Product product = rig.product().pinTo(cores.server()).rtpPorts(600).start();
        ToneProbe probe = new ToneProbe(product, "1");
        Crowd staying = new Crowd(product).addVideo("100", VideoBench.VP8, callers).roll()) {
      rig.warm();
      Table table =
          new Table(
              "On one core",
              "Video bridges",
              "Cores",
              "fps",
              "Audio delivered",
              "Tone missing (ms)",
              "Resident (MiB)");
      Reading alone =
          measure("Before", 1, product, staying.phones(), probe, rig.brief().window(), table);
      int bridges = (int) Math.ceil(2 / alone.cores());
      try (Crowd extra = new Crowd(product)) {
        for (int bridge = 1; bridge < bridges; bridge++) {
          extra.addVideo("10" + bridge, VideoBench.VP8, callers);
        }
        extra.roll();
        rig.settle();
        measure("Overloaded", bridges, product, staying.phones(), probe, rig.window(), table);
      }
      long relievedNs = System.nanoTime();
      Wait.until(
          "the full frame rate",
          () -> staying.phones().get(0).video().frameRate(SECOND) >= FULL_FPS);
      String seconds = fixed((System.nanoTime() - relievedNs) / 1e9, 0);
      measure(
          seconds + " s after the others left",
          1,
          product,
          staying.phones(),
          probe,
          rig.brief().window(),
          table);
    }
  }

  private static Reading measure(
      String phase,
      int bridges,
      Product product,
      List<Phone> phones,
      ToneProbe probe,
      Duration window,
      Table table) {
    long startNs = System.nanoTime();
    Reading reading = Reading.ofVideo(product.program(), phones, window);
    table.row(
        phase,
        bridges,
        fixed(reading.cores(), 2),
        fixed(reading.fps(), 1),
        percent(reading.delivered()),
        probe.since(startNs).missing().toMillis(),
        fixed(reading.residentMib(), 0));
    return reading;
  }
}
