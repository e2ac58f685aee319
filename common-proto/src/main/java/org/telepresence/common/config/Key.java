package org.telepresence.common.config;

/**
 * One setting of the {@code [global]} section.
 *
 * @param defaultText the default as it would be written in the file
 * @param perBridge whether a {@code [bridge]} section may override it
 * @param secret whether its value is masked wherever it is printed
 */
public record Key<T>(
    String name, ValueType<T> type, String defaultText, boolean perBridge, boolean secret) {

  static <T> Key<T> global(String name, ValueType<T> type, String defaultText) {
    return new Key<>(name, type, defaultText, false, false);
  }

  static <T> Key<T> perBridge(String name, ValueType<T> type, String defaultText) {
    return new Key<>(name, type, defaultText, true, false);
  }

  static <T> Key<T> secret(String name, ValueType<T> type) {
    return new Key<>(name, type, "", false, true);
  }
}
