package org.telepresence.signaling.call;

import org.telepresence.signaling.sip.Incoming;
import org.telepresence.signaling.sip.Timers;

/** Repeats the 2xx to an INVITE, on any transport, until its ACK comes (RFC 3261, 13.3.1.4). */
final class AckWait {
  private final Incoming invite;
  private final Timers timers;
  private final Timers.Scheduled timeout;
  private Timers.Scheduled repeat = Timers.NONE;

  AckWait(Incoming invite, Timers timers, Runnable onTimeout) {
    this.invite = invite;
    this.timers = timers;
    this.timeout = timers.after(Timers.TRANSACTION_TIMEOUT_MS, onTimeout);
    repeatAfter(Timers.T1_MS);
  }

  boolean isEndedBy(Incoming ack) {
    return ack.sequence() == invite.sequence();
  }

  void stop() {
    timeout.cancel();
    repeat.cancel();
  }

  private void repeatAfter(long delayMs) {
    repeat =
        timers.after(
            delayMs,
            () -> {
              invite.repeatAnswer();
              repeatAfter(Math.min(2 * delayMs, Timers.T2_MS));
            });
  }
}
