package org.telepresence.system.bench;

import static org.telepresence.system.bench.Table.fixed;
import static org.telepresence.system.bench.Table.percent;

import java.time.Duration;
import java.util.List;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.phone.VideoTrack;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Wait;

/** Twice as many nine-caller video bridges as the machine can carry, and then one again. */
final class OverloadBench {
  /** The share of its earlier frame rate at which a bridge counts as recovered. */
  private static final double RECOVERED = 0.95;

  private static final Duration SECOND = Duration.ofSeconds(1);

  private OverloadBench() {}

  static void run(Rig rig) {
    int callers = VideoBench.GRID.count();
    try (Product product = rig.product().rtpPorts(2000).start();
        ToneProbe probe = new ToneProbe(product, "1");
        Crowd staying = new Crowd(product).addVideo("100", VideoBench.VP8, callers).roll()) {
      rig.warm();
      Table table =
          new Table(
              "Phase",
              "Video bridges",
              "Cores",
              "fps",
              "Audio delivered",
              "Tone missing (ms)",
              "Resident (MiB)");
      Reading alone =
          measure("Before", 1, product, staying.phones(), probe, rig.brief().window(), table);
      int bridges = (int) Math.ceil(2 * Runtime.getRuntime().availableProcessors() / alone.cores());
      try (Crowd extra = new Crowd(product)) {
        for (int bridge = 1; bridge < bridges; bridge++) {
          extra.addVideo("10" + bridge, VideoBench.VP8, callers);
        }
        extra.roll();
        rig.settle();
        measure("Overloaded", bridges, product, staying.phones(), probe, rig.window(), table);
      }
      long relievedNs = System.nanoTime();
      VideoTrack video = staying.phones().get(0).video();
      boolean recovered =
          Wait.atMost(Wait.PATIENCE, () -> video.frameRate(SECOND) >= RECOVERED * alone.fps());
      String seconds = fixed((System.nanoTime() - relievedNs) / 1e9, 0);
      String phase =
          (recovered ? "Recovered " : "Not recovered ") + seconds + " s after the others left";
      measure(phase, 1, product, staying.phones(), probe, rig.brief().window(), table);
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
