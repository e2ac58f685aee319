package org.telepresence.system.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.telepresence.system.process.Io;

/** Runs the benchmarks named on the command line. */
public final class Bench {
  private static final String SOAK = "soak";

  private Bench() {}

  private static Map<String, Consumer<Rig>> benchmarks() {
    Map<String, Consumer<Rig>> all = new LinkedHashMap<>();
    all.put("start", StartBench::run);
    all.put("vp8", VideoBench::vp8);
    all.put("h264", VideoBench::h264);
    all.put("audio", AudioBench::run);
    all.put("scaling", ScalingBench::run);
    all.put("capacity", CapacityBench::run);
    all.put("delay", DelayBench::run);
    all.put("top-end", TopEndBench::run);
    all.put("overload", OverloadBench::run);
    all.put("slides", SlidesBench::run);
    all.put("damage", AbuseBench::damagedPackets);
    all.put("call-rate", AbuseBench::callRate);
    all.put(SOAK, Soak::run);
    return all;
  }

  public static void main(String[] arguments) {
    Map<String, Consumer<Rig>> all = benchmarks();
    Map<String, Integer> options =
        new LinkedHashMap<>(Map.of("--seconds", 10, "--warm-up", 15, "--minutes", 60));
    List<String> chosen = new ArrayList<>();
    for (Iterator<String> rest = List.of(arguments).iterator(); rest.hasNext(); ) {
      String[] argument = rest.next().split("=", 2);
      String value =
          argument.length > 1
              ? argument[1]
              : options.containsKey(argument[0]) && rest.hasNext() ? rest.next() : "";
      if (all.containsKey(argument[0])) {
        chosen.add(argument[0]);
      } else if (options.containsKey(argument[0]) && value.matches("[1-9]\\d{0,4}")) {
        options.put(argument[0], Integer.valueOf(value));
      } else {
        System.err.println(
            "usage: deploy/bench [--seconds N] [--warm-up N] [--minutes N] ["
                + String.join("|", all.keySet())
                + "]...");
        System.exit(argument[0].equals("--help") ? 0 : 2);
      }
    }
    Rig rig =
        new Rig(
            Duration.ofSeconds(options.getOrDefault("--seconds", 0)),
            Duration.ofSeconds(options.getOrDefault("--warm-up", 0)),
            Duration.ofMinutes(options.getOrDefault("--minutes", 0)));
    printMachine(rig);
    boolean failed = false;
    for (Map.Entry<String, Consumer<Rig>> benchmark : all.entrySet()) {
      String name = benchmark.getKey();
      if (chosen.isEmpty() ? !name.equals(SOAK) : chosen.contains(name)) {
        failed |= !run(name, benchmark.getValue(), rig);
      }
    }
    System.exit(failed ? 1 : 0);
  }

  /** One that cannot finish does not keep the others from running. */
  private static boolean run(String name, Consumer<Rig> benchmark, Rig rig) {
    long startNs = System.nanoTime();
    System.out.printf("%n### %s%n", name);
    try {
      benchmark.accept(rig);
      System.err.printf("(%s took %.0f s)%n", name, (System.nanoTime() - startNs) / 1e9);
      return true;
    } catch (RuntimeException | AssertionError fault) {
      System.out.printf("%nIt could not finish: %s%n", fault);
      fault.printStackTrace(System.err);
      return false;
    }
  }

  private static void printMachine(Rig rig) {
    String processor =
        Io.get(() -> Files.readAllLines(Path.of("/proc/cpuinfo"))).stream()
            .filter(line -> line.startsWith("model name"))
            .map(line -> line.substring(line.indexOf(':') + 1).strip())
            .findFirst()
            .orElse(System.getProperty("os.arch"));
    String load = Io.get(() -> Files.readString(Path.of("/proc/loadavg"))).split(" ", 2)[0];
    System.out.printf(
        "%s, %d cores, load %s at the start, Java %s. Warm-up %d s, window %d s.%n",
        processor,
        Runtime.getRuntime().availableProcessors(),
        load,
        Runtime.version(),
        rig.warmUp().toSeconds(),
        rig.window().toSeconds());
  }
}
