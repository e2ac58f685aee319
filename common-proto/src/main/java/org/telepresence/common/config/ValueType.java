package org.telepresence.common.config;

import java.util.Optional;
import java.util.function.Function;

/**
 * Reads one kind of value from text and writes it back in its canonical spelling.
 *
 * @param allowed what a user may write, to finish the sentence "expected ..."
 * @param parser throws {@link IllegalArgumentException} for anything else
 */
public record ValueType<T>(
    String allowed, Function<String, T> parser, Function<T, String> printer) {

  /** The same type, where an empty value means "not set". */
  public ValueType<Optional<T>> optional() {
    return new ValueType<>(
        allowed,
        text -> text.isEmpty() ? Optional.empty() : Optional.of(parser.apply(text)),
        value -> value.map(printer).orElse(""));
  }
}
