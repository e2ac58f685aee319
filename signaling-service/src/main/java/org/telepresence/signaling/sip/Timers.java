package org.telepresence.signaling.sip;

/** Time for the protocol logic. Tasks run on the thread that scheduled them. */
public interface Timers {
  /** The estimate of a round trip, from which SIP's timers follow (RFC 3261, 17.1.1.1). */
  long T1_MS = 500;

  long T2_MS = 4000;
  long TRANSACTION_TIMEOUT_MS = 64 * T1_MS;

  /** Stands for a task that was never scheduled. */
  Scheduled NONE = () -> {};

  /** Milliseconds since 1970. */
  long nowMs();

  Scheduled after(long delayMs, Runnable task);

  /** A task that waits for its time. */
  interface Scheduled {
    /** Harmless once the task has run. */
    void cancel();
  }
}
