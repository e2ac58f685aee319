package org.telepresence.system.process;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Bounded waits, with a limit generous enough for a busy machine. */
public final class Wait {
  public static final Duration PATIENCE = Duration.ofSeconds(45);
  private static final Duration POLL = Duration.ofMillis(10);

  private Wait() {}

  public static void until(String what, BooleanSupplier condition) {
    until(what, PATIENCE, condition);
  }

  public static void until(String what, Duration limit, BooleanSupplier condition) {
    if (!atMost(limit, condition)) {
      throw new AssertionError("waited " + limit.toSeconds() + " s in vain for " + what);
    }
  }

  /** Returns the first value that the search finds. */
  public static <T> T found(String what, Supplier<Optional<T>> search) {
    long deadlineNs = System.nanoTime() + PATIENCE.toNanos();
    do {
      Optional<T> result = search.get();
      if (result.isPresent()) {
        return result.get();
      }
      pass(POLL);
    } while (System.nanoTime() < deadlineNs);
    throw new AssertionError("waited " + PATIENCE.toSeconds() + " s in vain for " + what);
  }

  /** Returns whether the condition came true within the limit. */
  public static boolean atMost(Duration limit, BooleanSupplier condition) {
    long deadlineNs = System.nanoTime() + limit.toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() >= deadlineNs) {
        return false;
      }
      pass(POLL);
    }
    return true;
  }

  /** Lets a measuring window pass. */
  public static void pass(Duration window) {
    long endNs = System.nanoTime() + window.toNanos();
    for (long leftNs = window.toNanos(); leftNs > 0; leftNs = endNs - System.nanoTime()) {
      LockSupport.parkNanos(leftNs);
      if (Thread.currentThread().isInterrupted()) {
        throw new IllegalStateException("interrupted");
      }
    }
  }
}
