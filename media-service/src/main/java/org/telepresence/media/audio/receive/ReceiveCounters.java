package org.telepresence.media.audio.receive;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;

/** Counts what becomes of callers' audio packets. Any thread. */
public final class ReceiveCounters {
  enum Drop {
    MALFORMED,
    TOO_LARGE,
    LATE,
    DUPLICATE,
    OVERFLOW,
    BACKLOG,
    UNKNOWN_FORMAT,
    SOURCE_FLAPPING
  }

  enum Outcome {
    DECODED,
    SKIPPED,
    RECOVERED,
    CONCEALED
  }

  private final Map<Drop, Counter> drops = new EnumMap<>(Drop.class);
  private final Map<Outcome, Counter> outcomes = new EnumMap<>(Outcome.class);

  public ReceiveCounters(MeterRegistry metrics) {
    for (Drop drop : Drop.values()) {
      drops.put(drop, metrics.counter("telepresence.audio.packets.dropped", "reason", tag(drop)));
    }
    for (Outcome outcome : Outcome.values()) {
      outcomes.put(outcome, metrics.counter("telepresence.audio.frames", "outcome", tag(outcome)));
    }
  }

  void count(Drop drop) {
    requireNonNull(drops.get(drop)).increment();
  }

  void count(Outcome outcome) {
    requireNonNull(outcomes.get(outcome)).increment();
  }

  private static String tag(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
