package org.telepresence.system.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;

/** A child process whose output goes to a file. Closing it ends it and its descendants. */
public final class Program implements AutoCloseable {
  private static final List<Program> STARTED = new CopyOnWriteArrayList<>();
  private static final AtomicBoolean HOOKED = new AtomicBoolean();

  private final String name;
  private final Path folder;
  private final Path output;
  private final Process process;
  private volatile long closedNs = Long.MAX_VALUE;

  private Program(Path folder, Map<String, String> environment, List<String> command) {
    this.name = Path.of(command.get(0)).getFileName().toString();
    this.folder = folder;
    this.output = Folders.temporary("output").resolve(name + ".log");
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().putAll(environment);
    this.process = Io.get(builder.redirectErrorStream(true).redirectOutput(output.toFile())::start);
  }

  /** Starts a command in a new temporary folder. */
  public static Program start(String... command) {
    return start(Folders.temporary("program"), Map.of(), List.of(command));
  }

  public static Program start(Path folder, Map<String, String> environment, List<String> command) {
    Program program = new Program(folder, environment, command);
    STARTED.add(program);
    return program;
  }

  /** Runs a command to its end and returns its output; any exit status but 0 is a failure. */
  public static String run(String... command) {
    try (Program program = start(command)) {
      return program.awaitSuccess(Duration.ofMinutes(3));
    }
  }

  /** The programs that still run, or were closed after the given {@link System#nanoTime}. */
  public static List<Program> activeSince(long timeNs) {
    return STARTED.stream().filter(program -> program.closedNs > timeNs).toList();
  }

  static void endAllAtExit() {
    if (!HOOKED.getAndSet(true)) {
      Runnable end =
          () -> {
            STARTED.forEach(Program::close);
            Io.run(Folders::removeTemporary);
          };
      Runtime.getRuntime().addShutdownHook(new Thread(end));
    }
  }

  public Path folder() {
    return folder;
  }

  public long pid() {
    return process.pid();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  public Usage usage() {
    return Usage.of(pid());
  }

  /** Standard output and error so far. */
  public String log() {
    return new String(Io.get(() -> Files.readAllBytes(output)), UTF_8);
  }

  public String tail(int lines) {
    List<String> all = log().lines().toList();
    return all.stream().skip(Math.max(0, all.size() - lines)).collect(Collectors.joining("\n"));
  }

  public void awaitLog(String text) {
    Wait.until(this + " to print '" + text + "'", () -> !isAlive() || log().contains(text));
    if (!log().contains(text)) {
      throw new AssertionError(this + " ended without printing '" + text + "':\n" + tail(40));
    }
  }

  /** Writes to standard input. */
  public void type(String text) {
    Io.run(
        () -> {
          process.getOutputStream().write(text.getBytes(UTF_8));
          process.getOutputStream().flush();
        });
  }

  /** Waits for the end and returns the exit status. */
  public int awaitExit() {
    return awaitExit(Duration.ofMinutes(2));
  }

  public int awaitExit(Duration limit) {
    if (!Io.get(() -> process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS))) {
      throw new AssertionError(this + " still runs after " + limit.toSeconds() + " s");
    }
    return process.exitValue();
  }

  /** Waits for exit status 0 and returns the output. */
  public String awaitSuccess(Duration limit) {
    int status = awaitExit(limit);
    if (status != 0) {
      throw new AssertionError(this + " ended with status " + status + ":\n" + tail(40));
    }
    return log();
  }

  /** Sends a signal by its name, such as TERM, INT, STOP or CONT. */
  public void signal(String signal) {
    Io.run(() -> new ProcessBuilder("sh", "-c", "kill -" + signal + " " + pid()).start().waitFor());
  }

  /** Sends SIGKILL to this process alone, and waits for its end. */
  public void kill() {
    Io.run(() -> process.destroyForcibly().waitFor());
  }

  @Override
  public void close() {
    List<ProcessHandle> descendants = isAlive() ? process.descendants().toList() : List.of();
    kill();
    descendants.forEach(ProcessHandle::destroyForcibly);
    closedNs = Math.min(closedNs, System.nanoTime());
  }

  @Override
  public String toString() {
    return name + " (pid " + pid() + ")";
  }
}
