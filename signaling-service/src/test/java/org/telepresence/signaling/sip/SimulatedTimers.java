package org.telepresence.signaling.sip;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;

/** Time that passes only when a test says so. */
public final class SimulatedTimers implements Timers {
  private record Due(long atMs, long order, Runnable task) {}

  private final Queue<Due> queue =
      new PriorityQueue<>(Comparator.comparingLong(Due::atMs).thenComparingLong(Due::order));
  private long nowMs = 1_000_000;
  private long scheduled;

  @Override
  public long nowMs() {
    return nowMs;
  }

  @Override
  public Scheduled after(long delayMs, Runnable task) {
    Due due = new Due(nowMs + delayMs, scheduled++, task);
    queue.add(due);
    return () -> queue.remove(due);
  }

  public void pass(long ms) {
    long endMs = nowMs + ms;
    while (!queue.isEmpty() && queue.peek().atMs <= endMs) {
      Due due = queue.remove();
      nowMs = due.atMs;
      due.task.run();
    }
    nowMs = endMs;
  }

  public int pending() {
    return queue.size();
  }
}
