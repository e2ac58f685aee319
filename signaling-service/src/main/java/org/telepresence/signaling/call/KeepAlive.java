package org.telepresence.signaling.call;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.function.BooleanSupplier;
import org.telepresence.signaling.sip.Content;
import org.telepresence.signaling.sip.Dialog;
import org.telepresence.signaling.sip.Flow;
import org.telepresence.signaling.sip.Timers;

/**
 * Keeps a NAT open for our requests, and asks a caller that nothing else watches if it is there.
 */
final class KeepAlive {
  /** Below the 30 s after which many NATs forget a UDP binding. */
  static final long INTERVAL_MS = 25_000;

  static final int INTERVALS_PER_PROBE = 4;

  private final Dialog dialog;
  private final Timers timers;
  private final BooleanSupplier unwatched;
  private final Runnable onGone;
  private Timers.Scheduled next = Timers.NONE;
  private int unwatchedIntervals;

  KeepAlive(Dialog dialog, Timers timers, BooleanSupplier unwatched, Runnable onGone) {
    this.dialog = dialog;
    this.timers = timers;
    this.unwatched = unwatched;
    this.onGone = onGone;
  }

  void start() {
    next = timers.after(INTERVAL_MS, this::tick);
  }

  void stop() {
    next.cancel();
  }

  private void tick() {
    start();
    Flow flow = dialog.path().flow();
    if (dialog.path().needsKeepAlive() && !flow.isReliable()) {
      flow.send("\r\n\r\n".getBytes(US_ASCII));
    }
    unwatchedIntervals = unwatched.getAsBoolean() ? unwatchedIntervals + 1 : 0;
    if (unwatchedIntervals == INTERVALS_PER_PROBE) {
      unwatchedIntervals = 0;
      dialog
          .request("OPTIONS", Content.EMPTY)
          .onSuccess(
              response -> {
                int status = response.getStatusCode();
                if (status == 408 || status == 481 || status == 503) {
                  onGone.run();
                }
              });
    }
  }
}
