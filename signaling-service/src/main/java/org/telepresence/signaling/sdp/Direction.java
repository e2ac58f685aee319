package org.telepresence.signaling.sdp;

import java.util.Locale;
import java.util.Optional;

/** A stream's direction, as the author of a description sees it. */
enum Direction {
  SENDRECV,
  SENDONLY,
  RECVONLY,
  INACTIVE;

  static Direction of(boolean sends, boolean receives) {
    if (sends) {
      return receives ? SENDRECV : SENDONLY;
    }
    return receives ? RECVONLY : INACTIVE;
  }

  static Optional<Direction> in(Attributes attributes) {
    for (Direction direction : values()) {
      if (attributes.has(direction.attribute())) {
        return Optional.of(direction);
      }
    }
    return Optional.empty();
  }

  boolean sends() {
    return this == SENDRECV || this == SENDONLY;
  }

  boolean receives() {
    return this == SENDRECV || this == RECVONLY;
  }

  String attribute() {
    return name().toLowerCase(Locale.ROOT);
  }
}
