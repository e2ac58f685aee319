package org.telepresence.signaling.sdp;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The {@code a=} lines of one level of a description, in order. */
record Attributes(List<Attribute> lines) {
  private static final Pattern BLANKS = Pattern.compile("\\s+");

  /** The name is in lower case; a flag has the empty value. */
  record Attribute(String name, String value) {}

  boolean has(String name) {
    return first(name).isPresent();
  }

  Optional<String> first(String name) {
    for (Attribute line : lines) {
      if (line.name.equals(name)) {
        return Optional.of(line.value);
      }
    }
    return Optional.empty();
  }

  List<String> all(String name) {
    return lines.stream().filter(line -> line.name.equals(name)).map(Attribute::value).toList();
  }

  /** The values of an attribute, each split into words. */
  List<List<String>> allWords(String name) {
    return all(name).stream().map(Attributes::words).toList();
  }

  /** Never empty: blank text is one empty word. */
  static List<String> words(String text) {
    return List.of(BLANKS.split(text.strip(), -1));
  }

  /** A decimal number of at most ten digits, or -1. */
  static long number(String text) {
    boolean digits = text.chars().allMatch(c -> c >= '0' && c <= '9');
    return digits && !text.isEmpty() && text.length() <= 10 ? Long.parseLong(text) : -1;
  }
}
