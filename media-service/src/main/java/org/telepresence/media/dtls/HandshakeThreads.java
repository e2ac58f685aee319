package org.telepresence.media.dtls;

import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * Gives each handshake a thread, since the library's calls block. Past the limits they wait in
 * order, and those that one source has stalled leave room for others. Thread-safe.
 */
final class HandshakeThreads implements AutoCloseable {
  static final int MAX = 256;
  static final int MAX_PER_SOURCE = MAX * 2 / 3;

  /** A handshake's place in the queue. */
  final class Turn {
    private final String source;
    private final Runnable handshake;

    private Turn(String source, Runnable handshake) {
      this.source = source;
      this.handshake = handshake;
    }

    /** Does nothing once the handshake has begun. */
    void withdraw() {
      synchronized (HandshakeThreads.this) {
        waiting.remove(this);
      }
    }

    private void run() {
      try {
        handshake.run();
      } finally {
        finished(this);
      }
    }
  }

  private final Set<Turn> waiting = new LinkedHashSet<>();
  private final Map<Turn, Thread> running = new HashMap<>();
  private final Map<String, Integer> runningBySource = new HashMap<>();

  synchronized Turn add(String source, Runnable handshake) {
    Turn turn = new Turn(source, handshake);
    waiting.add(turn);
    startThoseThatMay();
    return turn;
  }

  @Override
  public synchronized void close() {
    waiting.clear();
    running.values().forEach(Thread::interrupt);
  }

  private synchronized void finished(Turn turn) {
    running.remove(turn);
    runningBySource.computeIfPresent(turn.source, (source, count) -> count == 1 ? null : count - 1);
    startThoseThatMay();
  }

  private void startThoseThatMay() {
    for (Iterator<Turn> queue = waiting.iterator(); queue.hasNext() && running.size() < MAX; ) {
      Turn turn = queue.next();
      if (runningBySource.getOrDefault(turn.source, 0) < MAX_PER_SOURCE) {
        Thread thread = new Thread(turn::run, "dtls-handshake");
        thread.setDaemon(true);
        thread.start();
        queue.remove();
        running.put(turn, thread);
        runningBySource.merge(turn.source, 1, Integer::sum);
      }
    }
  }
}
