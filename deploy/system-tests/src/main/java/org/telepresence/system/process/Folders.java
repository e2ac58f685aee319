package org.telepresence.system.process;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** The folders that tests and benchmarks read and write. */
public final class Folders {
  private static final Path SCRATCH = Io.get(() -> Files.createTempDirectory("telepresence-"));

  private Folders() {}

  /** The checkout, from the system property {@code repository.root}. */
  public static Path repository() {
    return Path.of(System.getProperty("repository.root", "../..")).toAbsolutePath().normalize();
  }

  /** A file that is kept after the run, under the module's {@code target}. */
  public static Path kept(String name) {
    Path file = repository().resolve("deploy/system-tests/target").resolve(name);
    Io.run(() -> Files.createDirectories(file.getParent()));
    return file;
  }

  /** A new empty folder, removed when this JVM ends. */
  public static Path temporary(String name) {
    Program.endAllAtExit();
    return Io.get(() -> Files.createTempDirectory(SCRATCH, name + "-"));
  }

  static void removeTemporary() throws IOException {
    try (Stream<Path> files = Files.walk(SCRATCH)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
  }
}
