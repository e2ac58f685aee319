package org.telepresence.system.bench;

import static org.telepresence.system.bench.Table.fixed;

import java.util.ArrayList;
import java.util.List;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Setup;
import org.telepresence.system.timing.Samples;

/** The time from starting the process until {@code /health/ready} answers 200. */
final class StartBench {
  private static final int RESTARTS = 3;

  private StartBench() {}

  static void run(Rig rig) {
    Setup setup = rig.product();
    Table table = new Table("Start", "Ready after (s)", "Resident (MiB)");
    start(setup, 1, "First in a new folder, which makes the certificate", table);
    start(setup, RESTARTS, "Later ones, median of " + RESTARTS, table);
  }

  private static void start(Setup setup, int times, String name, Table table) {
    List<Double> seconds = new ArrayList<>();
    List<Double> resident = new ArrayList<>();
    for (int i = 0; i < times; i++) {
      long startNs = System.nanoTime();
      try (Product product = setup.start()) {
        seconds.add((System.nanoTime() - startNs) / 1e9);
        resident.add(product.usage().residentMib());
        product.terminate();
        product.awaitExit();
      }
    }
    table.row(
        name, fixed(Samples.of(seconds).median(), 2), fixed(Samples.of(resident).median(), 0));
  }
}
