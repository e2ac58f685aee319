package org.telepresence.system.process;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What a process uses at one moment, as Linux tells it under {@code /proc}. */
public record Usage(long timeNs, double cpuSeconds, double residentMib, int threads, int sockets) {
  /** USER_HZ, which is the same on every Linux architecture that Java runs on. */
  private static final double TICKS_PER_SECOND = 100;

  private static final int OWN_TIME_FIELD = 14;
  private static final int CHILDREN_TIME_FIELD = 16;

  public static Usage of(long pid) {
    Path proc = Path.of("/proc", Long.toString(pid));
    long timeNs = System.nanoTime();
    double cpu = cpuSeconds(proc, OWN_TIME_FIELD);
    List<String> status = Io.get(() -> Files.readAllLines(proc.resolve("status")));
    int sockets = Io.get(() -> countSockets(proc.resolve("fd")));
    return new Usage(
        timeNs, cpu, field(status, "VmRSS:") / 1024.0, field(status, "Threads:"), sockets);
  }

  /** The mean number of cores in use since an earlier reading. */
  public double coresSince(Usage earlier) {
    return (cpuSeconds - earlier.cpuSeconds) * 1e9 / (timeNs - earlier.timeNs);
  }

  /** The CPU seconds that a command takes to run to its end. */
  public static double cpuSecondsOf(String... command) {
    Path self = Path.of("/proc/self");
    double before = cpuSeconds(self, CHILDREN_TIME_FIELD);
    Program.run(command);
    return cpuSeconds(self, CHILDREN_TIME_FIELD) - before;
  }

  /** User and system time, from a field of {@code stat} and the next, numbered as in proc(5). */
  private static double cpuSeconds(Path proc, int userField) {
    String stat = Io.get(() -> Files.readString(proc.resolve("stat")));
    String[] fromThird = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
    return (Long.parseLong(fromThird[userField - 3]) + Long.parseLong(fromThird[userField - 2]))
        / TICKS_PER_SECOND;
  }

  private static int field(List<String> status, String name) {
    return status.stream()
        .filter(line -> line.startsWith(name))
        .mapToInt(line -> Integer.parseInt(line.replaceAll("\\D", "")))
        .sum();
  }

  private static int countSockets(Path folder) throws IOException {
    try (Stream<Path> descriptors = Files.list(folder)) {
      return (int) descriptors.filter(Usage::isSocket).count();
    }
  }

  private static boolean isSocket(Path descriptor) {
    try {
      return Files.readSymbolicLink(descriptor).toString().startsWith("socket:");
    } catch (IOException closedMeanwhile) {
      return false;
    }
  }
}
