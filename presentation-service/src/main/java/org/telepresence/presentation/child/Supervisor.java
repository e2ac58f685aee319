package org.telepresence.presentation.child;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.bus.Refusal.Reason;
import org.telepresence.common.text.Text;

/** Runs jobs on a child in order, and replaces a child that dies or hangs. Thread-safe. */
public final class Supervisor<C extends Child> implements AutoCloseable {
  /** A job. A {@link Refusal} leaves the child in place; any other failure replaces it. */
  public interface Work<C, T> {
    T runOn(C child) throws Exception;
  }

  private record Job<C, T>(Work<C, T> work, Duration limit, CompletableFuture<T> result) {}

  private static final Logger LOG = LoggerFactory.getLogger(Supervisor.class);
  private static final Duration START_LIMIT = Duration.ofMinutes(3);
  private static final long POLL_MS = 250;
  private static final long MAX_PAUSE_MS = 60_000;

  /** How long a cancelled job may go on: finishing is usually cheaper than a restart. */
  private static final Duration GRACE = Duration.ofSeconds(3);

  private final String name;
  private final Callable<C> launcher;
  private final BlockingQueue<Job<C, ?>> jobs = new LinkedBlockingQueue<>();
  private final Thread thread;
  private final ExecutorService caller;
  private volatile @Nullable C child;
  private volatile boolean closed;
  private long pauseMs = POLL_MS;

  public Supervisor(String name, Callable<C> launcher) {
    this.name = name;
    this.launcher = launcher;
    this.thread = daemon(this::supervise, name + " supervisor");
    this.caller = Executors.newCachedThreadPool(task -> daemon(task, name + " caller"));
  }

  public void start() {
    thread.start();
  }

  /** Fails with a {@link Refusal}. The limit runs from the job's start; cancelling gives it up. */
  public <T> CompletableFuture<T> submit(Duration limit, Work<C, T> work) {
    Job<C, T> job = new Job<>(work, limit, new CompletableFuture<>());
    jobs.add(job);
    return job.result();
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
    discard();
  }

  private void supervise() {
    try {
      while (!closed) {
        keepWarm();
        Job<C, ?> job = jobs.poll(pauseMs, MILLISECONDS);
        if (job != null && !job.result().isDone()) {
          run(job);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      discard();
      caller.shutdownNow();
    }
  }

  private void keepWarm() throws InterruptedException {
    try {
      running();
      pauseMs = POLL_MS;
    } catch (Refusal failed) {
      pauseMs = Math.min(pauseMs * 4, MAX_PAUSE_MS);
    }
  }

  private C running() throws InterruptedException {
    C known = child;
    if (known != null && known.alive()) {
      return known;
    }
    if (known != null) {
      LOG.warn("{} has died and is started again", name);
      discard();
    }
    try {
      C fresh = launcher.call();
      child = fresh;
      watch(
          () -> {
            fresh.prepare();
            return fresh;
          },
          START_LIMIT,
          () -> false);
      LOG.info("{} is ready", name);
      return fresh;
    } catch (InterruptedException e) {
      throw e;
    } catch (Exception e) {
      discard();
      if (!closed) {
        LOG.error("{} does not start: {}", name, e.toString());
      }
      throw new Refusal(Reason.INVALID, name + " does not start on the server");
    }
  }

  private <T> void run(Job<C, T> job) throws InterruptedException {
    CompletableFuture<T> result = job.result();
    try {
      C ready = running();
      result.complete(watch(() -> job.work().runOn(ready), job.limit(), result::isDone));
    } catch (Refusal refusal) {
      result.completeExceptionally(refusal);
    } catch (TimeoutException e) {
      replace(result, e, "the document takes more than " + job.limit().toSeconds() + " s");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Refusal refusal) {
        result.completeExceptionally(refusal);
      } else {
        replace(result, e, "the document is damaged or needs too much memory");
      }
    }
  }

  private void replace(CompletableFuture<?> result, Exception cause, String reason) {
    LOG.warn("{} is started again: {}", name, Text.printable(cause.toString()));
    discard();
    result.completeExceptionally(new Refusal(Reason.INVALID, reason));
  }

  private <T> T watch(Callable<T> call, Duration limit, BooleanSupplier cancelled)
      throws InterruptedException, ExecutionException, TimeoutException {
    Future<T> running = caller.submit(call);
    long leftMs = limit.toMillis();
    while (true) {
      try {
        return running.get(POLL_MS, MILLISECONDS);
      } catch (TimeoutException e) {
        leftMs = (cancelled.getAsBoolean() ? Math.min(leftMs, GRACE.toMillis()) : leftMs) - POLL_MS;
        if (leftMs <= 0) {
          running.cancel(true);
          throw e;
        }
      }
    }
  }

  private void discard() {
    C known = child;
    child = null;
    if (known != null) {
      known.kill();
    }
  }

  private static Thread daemon(Runnable task, String name) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }
}
