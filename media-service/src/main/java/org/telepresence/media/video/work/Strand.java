package org.telepresence.media.video.work;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;

/** Runs tasks in order, one at a time, on a pool: the single writer of some state. */
public final class Strand implements Executor {
  private static final int TASKS_PER_TURN = 16;

  private final Executor pool;
  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
  private final AtomicInteger unfinished = new AtomicInteger();

  public Strand(Executor pool) {
    this.pool = pool;
  }

  @Override
  public void execute(Runnable task) {
    if (enqueue(task)) {
      pool.execute(this::takeTurn);
    }
  }

  /** For a caller that is on the pool already: saves waking another thread. */
  public void executeHere(Runnable task) {
    if (enqueue(task)) {
      takeTurn();
    }
  }

  private boolean enqueue(Runnable task) {
    tasks.add(task);
    return unfinished.getAndIncrement() == 0;
  }

  // A turn covers only the tasks that were waiting when it began, so a strand that is always busy
  // cannot keep a thread from the others.
  private void takeTurn() {
    int count = Math.min(unfinished.get(), TASKS_PER_TURN);
    for (int i = 0; i < count; i++) {
      VideoPool.runGuarded(tasks.remove());
    }
    if (unfinished.addAndGet(-count) > 0) {
      pool.execute(this::takeTurn);
    }
  }
}
