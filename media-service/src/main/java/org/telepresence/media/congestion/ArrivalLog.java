package org.telepresence.media.congestion;

import java.util.Arrays;
import org.telepresence.media.rtcp.TransportFeedback;
import org.telepresence.media.rtp.Times;

/** Notes when a sender's packets came, by transport-wide number, until they are reported to it. */
public final class ArrivalLog {
  private static final int CAPACITY = 1024;

  /** Keeps one feedback packet within the MTU. */
  private static final int MAX_PER_FEEDBACK = 400;

  private static final long INTERVAL_NS = 80 * Times.MS;

  private final long[] arrivalsNs = new long[CAPACITY];
  private final TransportFeedback feedback = new TransportFeedback();
  private boolean started;
  private long next;
  private long highest;
  private long dueNs = Times.NEVER;

  public ArrivalLog() {
    Arrays.fill(arrivalsNs, TransportFeedback.LOST);
  }

  public void onPacket(int transportSequence, long nowNs) {
    long sequence = highest + (short) (transportSequence - (int) highest);
    if (!started || Math.abs(sequence - next) >= CAPACITY) {
      started = true;
      Arrays.fill(arrivalsNs, TransportFeedback.LOST);
      next = sequence;
      highest = sequence;
    }
    if (sequence >= next) {
      arrivalsNs[slot(sequence)] = nowNs;
      highest = Math.max(highest, sequence);
      dueNs = Math.min(dueNs, highest - next >= MAX_PER_FEEDBACK ? nowNs : nowNs + INTERVAL_NS);
    }
  }

  /** When {@link #takeFeedback} should be called. */
  public long dueNs() {
    return dueNs;
  }

  /** The oldest unreported packets. The result is reused by the next call. */
  public TransportFeedback takeFeedback() {
    feedback.start((int) next);
    for (; next <= highest && feedback.count() < MAX_PER_FEEDBACK; next++) {
      feedback.add(arrivalsNs[slot(next)]);
      arrivalsNs[slot(next)] = TransportFeedback.LOST;
    }
    if (next > highest) {
      dueNs = Times.NEVER;
    }
    return feedback;
  }

  private static int slot(long sequence) {
    return (int) sequence & (CAPACITY - 1);
  }
}
