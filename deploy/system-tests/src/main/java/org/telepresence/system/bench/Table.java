package org.telepresence.system.bench;

import java.util.Locale;

/** A Markdown table that is printed row by row, as the figures come. */
final class Table {
  Table(String... headings) {
    System.out.println(
        "\n| " + String.join(" | ", headings) + " |\n" + "|---".repeat(headings.length) + "|");
  }

  void row(Object... cells) {
    StringBuilder line = new StringBuilder("|");
    for (Object cell : cells) {
      line.append(' ').append(cell).append(" |");
    }
    System.out.println(line);
  }

  static String fixed(double value, int decimals) {
    return !Double.isFinite(value)
        ? "none"
        : String.format(Locale.ROOT, "%." + decimals + "f", value);
  }

  static String percent(double share) {
    return fixed(100 * share, 2) + "%";
  }
}
