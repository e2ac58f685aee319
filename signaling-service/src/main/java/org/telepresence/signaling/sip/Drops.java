package org.telepresence.signaling.sip;

import io.micrometer.core.instrument.MeterRegistry;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts the messages and connections that are turned away, by reason. */
public final class Drops {
  private static final Logger LOG = LoggerFactory.getLogger(Drops.class);
  private static final long LOG_INTERVAL_MS = 10_000;

  /** The {@code reason} tag, in lower case. */
  public enum Reason {
    MALFORMED,
    TOO_LARGE,
    STRAY_RESPONSE,
    TOO_MANY_TRANSACTIONS,
    TOO_MANY_CALLS,
    TOO_MANY_CONNECTIONS,
    TOO_MANY_PASSWORDS,
    TLS_ON_PLAIN_PORT,
    TLS_HANDSHAKE,
    IDLE_CONNECTION,
    SLOW_SENDER,
    SLOW_READER,
    INTERNAL_ERROR
  }

  private final MeterRegistry metrics;
  private final Timers timers;
  private final Map<String, Long> quietUntilMs = new HashMap<>();

  public Drops(MeterRegistry metrics, Timers timers) {
    this.metrics = metrics;
    this.timers = timers;
  }

  public void count(Reason reason) {
    String tag = reason.name().toLowerCase(Locale.ROOT);
    metrics.counter("telepresence.sip.dropped", "reason", tag).increment();
  }

  /** Also tells the operator, but so seldom for one pattern that a flood cannot fill the log. */
  public void report(Reason reason, String pattern, Object... arguments) {
    count(reason);
    if (timers.nowMs() >= quietUntilMs.getOrDefault(pattern, Long.MIN_VALUE)) {
      quietUntilMs.put(pattern, timers.nowMs() + LOG_INTERVAL_MS);
      LOG.warn(pattern, arguments);
    }
  }
}
