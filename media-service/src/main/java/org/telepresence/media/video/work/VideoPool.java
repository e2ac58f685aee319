package org.telepresence.media.video.work;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The threads that do all video work of a node. They yield the processor to audio. */
public final class VideoPool implements Executor, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(VideoPool.class);
  private static final int NICENESS = 5;
  private static final long LOAD_WINDOW_NS = 1_000_000_000;

  private final ScheduledThreadPoolExecutor threads;
  private final LongAdder busyNs = new LongAdder();
  private long windowStartNs = System.nanoTime();
  private double load;

  public VideoPool(int size) {
    AtomicInteger number = new AtomicInteger();
    threads =
        new ScheduledThreadPoolExecutor(
            size,
            work -> {
              Thread thread =
                  new Thread(() -> runAtLowPriority(work), "video-" + number.getAndIncrement());
              thread.setDaemon(true);
              return thread;
            });
    threads.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    threads.prestartAllCoreThreads();
  }

  public int size() {
    return threads.getCorePoolSize();
  }

  /** Once closed it runs the task on the calling thread, so that native memory is still freed. */
  @Override
  public void execute(Runnable task) {
    try {
      threads.execute(() -> runTimed(task));
    } catch (RejectedExecutionException closed) {
      runGuarded(task);
    }
  }

  /** Runs a task at a time on the {@link System#nanoTime} scale, unless closed by then. */
  public void executeAt(long timeNs, Runnable task) {
    try {
      var unused =
          threads.schedule(() -> runTimed(task), timeNs - System.nanoTime(), TimeUnit.NANOSECONDS);
    } catch (RejectedExecutionException closed) {
      LOG.debug("a timed video task came after the pool was closed");
    }
  }

  /**
   * Works through the items on this thread and on any that fall idle. It only ever waits for items
   * that another thread has begun, so it cannot deadlock a full pool.
   */
  public <T> void share(List<T> items, Consumer<T> action) {
    AtomicInteger next = new AtomicInteger();
    CountDownLatch done = new CountDownLatch(items.size());
    Runnable worker =
        () -> {
          for (int i = next.getAndIncrement(); i < items.size(); i = next.getAndIncrement()) {
            T item = items.get(i);
            runGuarded(() -> action.accept(item));
            done.countDown();
          }
        };
    for (int helpers = Math.min(size(), items.size()) - 1; helpers > 0; helpers--) {
      execute(worker);
    }
    worker.run();
    try {
      done.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** The share of the threads' time that was in use lately, from 0 to 1. */
  public synchronized double load() {
    long nowNs = System.nanoTime();
    if (nowNs - windowStartNs >= LOAD_WINDOW_NS) {
      load = Math.min(1, busyNs.sumThenReset() / ((double) (nowNs - windowStartNs) * size()));
      windowStartNs = nowNs;
    }
    return load;
  }

  /** Finishes the work that is due. */
  @Override
  public void close() {
    threads.shutdown();
    try {
      if (!threads.awaitTermination(10, TimeUnit.SECONDS)) {
        LOG.warn("video work was still running at shutdown");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  static void runGuarded(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException | Error e) {
      LOG.error("video work failed", e);
    }
  }

  private void runTimed(Runnable task) {
    long startNs = System.nanoTime();
    runGuarded(task);
    busyNs.add(System.nanoTime() - startNs);
  }

  // The JVM ignores Thread.setPriority on Linux. There, nice() affects the calling thread alone,
  // and the threads that a codec starts inherit it.
  private static void runAtLowPriority(Runnable work) {
    if (Platform.isLinux()) {
      runGuarded(
          () ->
              NativeLibrary.getInstance(Platform.C_LIBRARY_NAME)
                  .getFunction("nice")
                  .invokeInt(new Object[] {NICENESS}));
    }
    work.run();
  }
}
