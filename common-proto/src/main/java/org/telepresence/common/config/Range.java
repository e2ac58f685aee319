package org.telepresence.common.config;

import java.util.List;

/** An inclusive range, written {@code min;max}. */
public record Range(int min, int max) {
  static ValueType<Range> within(int lowest, int highest) {
    return new ValueType<>(
        "min;max with " + lowest + " <= min <= max <= " + highest,
        text -> {
          List<String> fields = Values.fields(text, 2, 2);
          int min = Values.parseInt(fields.get(0), lowest, highest);
          return new Range(min, Values.parseInt(fields.get(1), min, highest));
        },
        range -> range.min + ";" + range.max);
  }
}
