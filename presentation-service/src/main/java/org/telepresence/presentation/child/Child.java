package org.telepresence.presentation.child;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A process that parses documents, where a crash or an endless loop cannot harm a call. */
public interface Child {
  /** Below the mixers, but not so far that a busy node makes a sharer wait for minutes. */
  List<String> LOW_PRIORITY = List.of("nice", "-n", "5");

  /** Blocks until the process is warm and takes jobs. */
  void prepare() throws Exception;

  boolean alive();

  /** Ends the process, which makes a call in progress fail. Idempotent; any thread. */
  void kill();

  /** The command that runs one of our classes in a small JVM of its own. */
  static List<String> java(Class<?> main, String... options) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData"));
    command.addAll(List.of(options));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    return command;
  }

  /** A process that inherits neither this node's secrets nor its JVM options. */
  static ProcessBuilder process(List<String> command) {
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().keySet().removeIf(it -> it.matches("TELEPRESENCE_.*|.*JAVA.*OPTIONS"));
    return builder.redirectError(ProcessBuilder.Redirect.DISCARD);
  }
}
