package org.telepresence.common.config;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** The general value types: booleans, numbers, text, paths, choices and lists. */
final class Values {
  static final ValueType<Boolean> BOOLEAN =
      new ValueType<>("yes or no", Values::parseBoolean, value -> value ? "yes" : "no");
  static final ValueType<String> TEXT = new ValueType<>("text", text -> text, text -> text);
  static final ValueType<Path> PATH =
      new ValueType<>("a path", text -> Path.of(nonEmpty(text)), Path::toString);
  static final ValueType<Integer> PORT = integer(1, 65535);

  private Values() {}

  static ValueType<Integer> integer(int min, int max) {
    return new ValueType<>(
        "a whole number from " + min + " to " + max,
        text -> parseInt(text, min, max),
        String::valueOf);
  }

  static ValueType<Integer> oneOf(Integer... choices) {
    return choice(List.of(choices), String::valueOf);
  }

  static ValueType<Double> decimal(double min, double max) {
    return new ValueType<>(
        "a number from " + min + " to " + max + ", written with a point",
        text -> {
          double value = Double.parseDouble(text.replaceFirst("[fF]$", ""));
          require(value >= min && value <= max);
          return value;
        },
        String::valueOf);
  }

  /** An enum whose constants are written in lower case, with {@code -} for {@code _}. */
  static <E extends Enum<E>> ValueType<E> choice(Class<E> type) {
    return choice(
        List.of(type.getEnumConstants()),
        value -> value.name().toLowerCase(Locale.ROOT).replace('_', '-'));
  }

  static <T> ValueType<T> choice(List<T> choices, Function<T, String> name) {
    return new ValueType<>(
        "one of " + choices.stream().map(name).collect(joining(", ")),
        text ->
            choices.stream()
                .filter(choice -> name.apply(choice).equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(IllegalArgumentException::new),
        name);
  }

  /** A {@code ;}-separated list of at least {@code minSize} items; repeats are dropped. */
  static <T> ValueType<List<T>> list(ValueType<T> item, int minSize) {
    return new ValueType<>(
        "a list separated by ';', each " + item.allowed(),
        text -> {
          List<T> items = fields(text).stream().map(item.parser()).distinct().toList();
          require(items.size() >= minSize);
          return items;
        },
        items -> items.stream().map(item.printer()).collect(joining(";")));
  }

  /** Splits at {@code ;} and trims; a trailing separator is harmless. */
  static List<String> fields(String text) {
    return text.isBlank() ? List.of() : Arrays.stream(text.split(";")).map(String::strip).toList();
  }

  static List<String> fields(String text, int min, int max) {
    List<String> fields = fields(text);
    require(fields.size() >= min && fields.size() <= max);
    return fields;
  }

  static int parseInt(String text, int min, int max) {
    int value = Integer.parseInt(text);
    require(value >= min && value <= max);
    return value;
  }

  /** Accepts a name, an IPv4 address or an IPv6 address with or without brackets. */
  static String parseHost(String text) {
    String host = text.replaceFirst("^\\[(.*)]$", "$1");
    require(host.matches("[\\w.:%-]+"));
    return host;
  }

  static String nonEmpty(String text) {
    require(!text.isEmpty());
    return text;
  }

  static void require(boolean valid) {
    if (!valid) {
      throw new IllegalArgumentException();
    }
  }

  private static boolean parseBoolean(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "yes", "true", "on", "1" -> true;
      case "no", "false", "off", "0" -> false;
      default -> throw new IllegalArgumentException();
    };
  }
}
