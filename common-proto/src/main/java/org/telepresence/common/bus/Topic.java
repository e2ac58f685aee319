package org.telepresence.common.bus;

/** A message that every subscriber on every node gets, with no reply. */
public record Topic<T>(String name, Class<T> type) {
  String address() {
    return "telepresence." + name;
  }
}
