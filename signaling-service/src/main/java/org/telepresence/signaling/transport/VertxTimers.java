package org.telepresence.signaling.transport;

import io.vertx.core.Vertx;
import org.telepresence.signaling.sip.Timers;

/** Real time, on the context of the caller. */
public record VertxTimers(Vertx vertx) implements Timers {
  @Override
  public long nowMs() {
    return System.currentTimeMillis();
  }

  @Override
  public Scheduled after(long delayMs, Runnable task) {
    long id = vertx.setTimer(Math.max(1, delayMs), fired -> task.run());
    return () -> vertx.cancelTimer(id);
  }
}
