package org.telepresence.media.session;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Random;
import org.telepresence.media.rtp.Times;

/** Simulated time with seeded chance. */
final class Simulation {
  private record Event(long timeNs, long order, Runnable action) {}

  final Random random;

  private final PriorityQueue<Event> events =
      new PriorityQueue<>(Comparator.comparingLong(Event::timeNs).thenComparingLong(Event::order));
  private long nowNs = 1000 * Times.SECOND;
  private long scheduled;

  Simulation(long seed) {
    random = new Random(seed);
  }

  long nowNs() {
    return nowNs;
  }

  void at(long timeNs, Runnable action) {
    events.add(new Event(Math.max(timeNs, nowNs), ++scheduled, action));
  }

  void every(long periodNs, Runnable action) {
    at(
        nowNs + periodNs,
        () -> {
          action.run();
          every(periodNs, action);
        });
  }

  void runMs(long millis) {
    long endNs = nowNs + millis * Times.MS;
    while (!events.isEmpty() && events.peek().timeNs() <= endNs) {
      Event event = events.poll();
      nowNs = event.timeNs();
      event.action().run();
    }
    nowNs = endNs;
  }
}
