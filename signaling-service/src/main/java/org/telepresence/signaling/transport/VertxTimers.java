package org.telepresence.signaling.transport;

import io.vertx.core.Vertx;
import org.telepresence.signaling.sip.Timers;

/** Real time, on the context of the caller. */
public record VertxTimers(Vertx vertx) implements Timers {
  /** Read once, so that setting the clock later does not make every connection look idle. */
  private static final long ORIGIN_MS = System.currentTimeMillis() - System.nanoTime() / 1_000_000;

  @Override
  public long nowMs() {
    return ORIGIN_MS + System.nanoTime() / 1_000_000;
  }

  @Override
  public Scheduled after(long delayMs, Runnable task) {
    long id = vertx.setTimer(Math.max(1, delayMs), fired -> task.run());
    return () -> vertx.cancelTimer(id);
  }
}
