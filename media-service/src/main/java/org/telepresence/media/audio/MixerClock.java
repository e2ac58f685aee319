package org.telepresence.media.audio;

import com.sun.jna.Function;
import com.sun.jna.Platform;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One mixing thread. It ticks its rooms on time, and runs their commands between ticks. */
final class MixerClock implements Executor, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(MixerClock.class);

  /** Ticks missed for longer than this are given up rather than sent in a burst. */
  private static final long MAX_CATCH_UP_NS = 200_000_000;

  private static final long LOAD_WINDOW_NS = 1_000_000_000;

  /** Rooms tick in this many groups: few wake-ups, and no room waits for all the others. */
  private static final int PHASES = 4;

  private static final int NICENESS = -10;

  private static final class Slot {
    final AudioRoom room;
    long dueNs;

    Slot(AudioRoom room, long dueNs) {
      this.room = room;
      this.dueNs = dueNs;
    }
  }

  private final Queue<Runnable> commands = new ConcurrentLinkedQueue<>();
  private final List<Slot> slots = new ArrayList<>();
  private final AudioMetrics metrics;
  private final Thread thread;
  private int added;
  private volatile boolean running = true;
  private volatile double load;

  MixerClock(String name, AudioMetrics metrics) {
    this.metrics = metrics;
    thread = new Thread(this::run, name);
    thread.setDaemon(true);
    thread.start();
  }

  /** Ticks the room until it is closed. */
  void add(AudioRoom room) {
    execute(
        () -> {
          long tickNs = room.tickNs();
          long phaseNs = tickNs / PHASES * (added++ % PHASES);
          long nowNs = System.nanoTime();
          slots.add(new Slot(room, nowNs + tickNs - Math.floorMod(nowNs - phaseNs, tickNs)));
        });
  }

  @Override
  public void execute(Runnable command) {
    commands.add(command);
    LockSupport.unpark(thread);
  }

  /** The share of the last second that the thread was at work. */
  double load() {
    return load;
  }

  @Override
  public void close() {
    running = false;
    LockSupport.unpark(thread);
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    raisePriority();
    long windowStartNs = System.nanoTime();
    long idleNs = 0;
    while (running) {
      runCommands();
      long wakeNs = tickDueRooms(windowStartNs + LOAD_WINDOW_NS);
      long nowNs = System.nanoTime();
      if (wakeNs - nowNs > 0) {
        LockSupport.parkNanos(wakeNs - nowNs);
        idleNs += System.nanoTime() - nowNs;
      }
      if (nowNs - windowStartNs >= LOAD_WINDOW_NS) {
        long endNs = System.nanoTime();
        load = 1 - (double) idleNs / (endNs - windowStartNs);
        windowStartNs = endNs;
        idleNs = 0;
      }
    }
    runCommands();
    slots.forEach(slot -> slot.room.release());
  }

  private void runCommands() {
    for (Runnable command = commands.poll(); command != null; command = commands.poll()) {
      try {
        command.run();
      } catch (RuntimeException e) {
        LOG.error("An audio command failed", e);
      }
    }
  }

  /** Returns when the next tick is due, or the given time if that is sooner. */
  private long tickDueRooms(long latestNs) {
    long wakeNs = latestNs;
    for (int i = slots.size() - 1; i >= 0; i--) {
      Slot slot = slots.get(i);
      if (slot.room.released()) {
        slots.remove(i);
        continue;
      }
      long nowNs = System.nanoTime();
      if (nowNs - slot.dueNs >= 0) {
        tick(slot, nowNs);
      }
      wakeNs = slot.dueNs - wakeNs < 0 ? slot.dueNs : wakeNs;
    }
    return wakeNs;
  }

  private void tick(Slot slot, long nowNs) {
    long tickNs = slot.room.tickNs();
    long lateNs = nowNs - slot.dueNs;
    if (lateNs > MAX_CATCH_UP_NS) {
      slot.dueNs += lateNs / tickNs * tickNs;
    }
    try {
      slot.room.tick(slot.dueNs);
    } catch (RuntimeException e) {
      metrics.onFault("a bridge's tick", e);
    }
    slot.dueNs += tickNs;
    metrics.onTick(lateNs, System.nanoTime() - nowNs, tickNs);
  }

  /** Java's own priorities do nothing on Linux. This works where the process has CAP_SYS_NICE. */
  private static void raisePriority() {
    try {
      if (Platform.isLinux()
          && Function.getFunction("c", "setpriority").invokeInt(new Object[] {0, 0, NICENESS})
              != 0) {
        LOG.debug("The mixing thread keeps the normal priority");
      }
    } catch (LinkageError e) {
      LOG.debug("Cannot set the mixing thread's priority", e);
    }
  }
}
