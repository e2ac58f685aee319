package org.telepresence.system.process;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** One reading of a Prometheus text page. Labels are asked for as {@code "reason=late"}. */
public record Metrics(String text) {
  /** The sum of the series with this name and these labels; 0 if there is none. */
  public double sum(String name, String... labels) {
    return values(name, labels).sum();
  }

  public double max(String name, String... labels) {
    return values(name, labels).max().orElse(0);
  }

  public boolean has(String name, String... labels) {
    return values(name, labels).findAny().isPresent();
  }

  /** The sample lines whose name starts with a prefix. */
  public List<String> lines(String prefix) {
    return text.lines().filter(line -> line.startsWith(prefix)).toList();
  }

  private DoubleStream values(String name, String... labels) {
    return text.lines()
        .filter(line -> line.startsWith(name + " ") || line.startsWith(name + "{"))
        .filter(line -> Arrays.stream(labels).allMatch(label -> hasLabel(line, label)))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)));
  }

  private static boolean hasLabel(String line, String label) {
    String quoted = label.replaceFirst("=", "=\"") + "\"";
    return line.contains("{" + quoted) || line.contains("," + quoted);
  }
}
