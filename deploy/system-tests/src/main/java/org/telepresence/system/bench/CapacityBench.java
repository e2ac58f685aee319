package org.telepresence.system.bench;

import static org.telepresence.system.bench.Table.fixed;
import static org.telepresence.system.bench.Table.percent;

import org.telepresence.system.av.AudioCodec;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Usage;

/** The most audio callers that one core carries, in bridges of 100 of whom three talk. */
final class CapacityBench {
  private static final int FIRST_STEP = 200;
  private static final int MOST_CALLERS = 3000;
  private static final double WHOLE = 0.999;

  private CapacityBench() {}

  static void run(Rig full) {
    Table table =
        new Table(
            "Codec",
            "Callers on one core",
            "Cores",
            "Delivered",
            "Tone missing (ms)",
            "Resident (MiB)",
            "Cores of the callers",
            "Carried");
    try (Cores cores = new Cores()) {
      ramp(full.brief(), AudioCodec.OPUS, cores, table);
      ramp(full.brief(), AudioCodec.PCMU, cores, table);
    }
  }

  /** Adds callers, in smaller steps as the core fills, until sound suffers. */
  private static void ramp(Rig rig, AudioCodec codec, Cores cores, Table table) {
    try (Product product =
            rig.product().pinTo(cores.server()).rtpPorts(2 * MOST_CALLERS + 10).start();
        ToneProbe probe = new ToneProbe(product, "1");
        Crowd crowd = new Crowd(product)) {
      grow(crowd, codec, FIRST_STEP);
      rig.warm();
      while (true) {
        Usage own = Usage.of(ProcessHandle.current().pid());
        Reading reading = Reading.ofAudio(product.program(), crowd.phones(), rig.window());
        double ownCores = Usage.of(ProcessHandle.current().pid()).coresSince(own);
        long missingMs = probe.since(own.timeNs()).missing().toMillis();
        boolean carried = reading.delivered() >= WHOLE && missingMs == 0;
        int callers = crowd.phones().size();
        table.row(
            codec,
            callers,
            fixed(reading.cores(), 2),
            percent(reading.delivered()),
            missingMs,
            fixed(reading.residentMib(), 0),
            fixed(ownCores, 2),
            carried ? "yes" : "no");
        if (!carried || callers == MOST_CALLERS) {
          return;
        }
        double halfWayToFull = callers * (1 + 1 / reading.cores()) / 2;
        grow(
            crowd,
            codec,
            (int)
                Math.min(
                    MOST_CALLERS, Math.ceil(Math.max(halfWayToFull, 1.1 * callers) / 50) * 50));
        rig.settle();
      }
    }
  }

  private static void grow(Crowd crowd, AudioCodec codec, int callers) {
    for (int caller = crowd.phones().size(); caller < callers; caller++) {
      int seat = caller % AudioBench.CALLERS;
      crowd.addAudio("10" + caller / AudioBench.CALLERS, codec, seat, seat + 1);
    }
  }
}
