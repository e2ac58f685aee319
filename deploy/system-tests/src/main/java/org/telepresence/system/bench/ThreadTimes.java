package org.telepresence.system.bench;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.telepresence.system.process.Program;

/** The CPU time of each thread of a process, which says where a benchmark's cores went. */
record ThreadTimes(long timeNs, Map<String, Spent> byId) {
  private static final double WORTH_NAMING = 0.005;

  record Spent(String name, long cpuNs) {}

  static ThreadTimes of(Program program) {
    Map<String, Spent> byId = new HashMap<>();
    for (File task :
        Objects.requireNonNull(new File("/proc/" + program.pid() + "/task").listFiles())) {
      Path folder = task.toPath();
      try {
        String name =
            Files.readString(folder.resolve("comm")).strip().replaceFirst("[- ]?\\d+$", "");
        long cpuNs = Long.parseLong(Files.readString(folder.resolve("schedstat")).split(" ", 2)[0]);
        byId.put(task.getName(), new Spent(name, cpuNs));
      } catch (IOException ended) {
        // A thread that has ended is left out.
      }
    }
    return new ThreadTimes(System.nanoTime(), byId);
  }

  /** Prints the cores that each kind of thread has used since, apart from the tables. */
  void printSince(Program program) {
    ThreadTimes now = of(program);
    Map<String, Double> cores = new HashMap<>();
    now.byId.forEach(
        (id, spent) -> {
          long beforeNs = byId.getOrDefault(id, new Spent("", 0)).cpuNs();
          cores.merge(
              spent.name(),
              (double) (spent.cpuNs() - beforeNs) / (now.timeNs - timeNs),
              Double::sum);
        });
    System.err.println(
        cores.entrySet().stream()
            .filter(entry -> entry.getValue() >= WORTH_NAMING)
            .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
            .limit(8)
            .map(entry -> entry.getKey() + " " + Table.fixed(entry.getValue(), 2))
            .collect(Collectors.joining(", ", "(cores by thread: ", ")")));
  }
}
