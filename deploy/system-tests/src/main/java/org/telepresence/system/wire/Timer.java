package org.telepresence.system.wire;

import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** A thread shared by all phones. Pictures have their own, so that sound never waits for them. */
public final class Timer {
  public static final Timer PACKETS = new Timer("kit-packets");
  public static final Timer PICTURES = new Timer("kit-pictures");

  private final ScheduledThreadPoolExecutor executor;

  private Timer(String name) {
    executor =
        new ScheduledThreadPoolExecutor(
            1,
            task -> {
              Thread thread = new Thread(task, name);
              thread.setDaemon(true);
              return thread;
            });
    executor.setRemoveOnCancelPolicy(true);
  }

  /** Repeats a task at a fixed rate; runs that are late are made up for. */
  public Future<?> every(long periodNs, Runnable task) {
    return executor.scheduleAtFixedRate(reporting(task), 0, periodNs, TimeUnit.NANOSECONDS);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own failure.
  public void after(long delayNs, Runnable task) {
    executor.schedule(reporting(task), delayNs, TimeUnit.NANOSECONDS);
  }

  static Runnable reporting(Runnable task) {
    return () -> {
      try {
        task.run();
      } catch (RuntimeException e) {
        Thread thread = Thread.currentThread();
        thread.getUncaughtExceptionHandler().uncaughtException(thread, e);
      }
    };
  }
}
