package org.telepresence.system.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.telepresence.system.process.Io;
import org.telepresence.system.process.Program;

/** Leaves one processor to the server, and keeps the callers on the others until it is closed. */
final class Cores implements AutoCloseable {
  private static final String ALLOWED = "Cpus_allowed_list:";

  private final List<Integer> all =
      Io.get(() -> Files.readAllLines(Path.of("/proc/self/status"))).stream()
          .filter(line -> line.startsWith(ALLOWED))
          .flatMap(line -> Stream.of(line.substring(ALLOWED.length()).strip().split(",")))
          .map(range -> range.split("-"))
          .flatMap(
              ends ->
                  IntStream.rangeClosed(
                          Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1]))
                      .boxed())
          .toList();

  Cores() {
    if (all.size() < 2) {
      throw new IllegalStateException("this benchmark needs two processors");
    }
    confineTo(all.subList(1, all.size()));
  }

  int server() {
    return all.get(0);
  }

  @Override
  public void close() {
    confineTo(all);
  }

  private static void confineTo(List<Integer> processors) {
    String list = String.join(",", processors.stream().map(String::valueOf).toList());
    // Its status is not checked: it also fails when a thread ends while it walks them.
    try (Program taskset =
        Program.start("taskset", "-a", "-p", "-c", list, "" + ProcessHandle.current().pid())) {
      taskset.awaitExit();
    }
  }
}
