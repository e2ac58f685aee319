package org.telepresence.signaling.lobby;

import java.util.Locale;
import org.telepresence.signaling.seat.Rejection;

/** Why a caller was not let into a bridge. */
public final class Denial extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Each with its SIP status and reason phrase. */
  public enum Reason {
    UNKNOWN_BRIDGE(404, "Unknown Bridge"),
    PIN_REQUIRED(403, "PIN Required"),
    WRONG_PIN(403, "Wrong PIN"),
    THROTTLED(403, "Too Many Wrong PINs"),
    LOCKED(403, "Bridge Locked"),
    BRIDGE_FULL(486, "Bridge Full"),
    NO_CAPACITY(503, "No Media Capacity");

    private final int status;
    private final String phrase;

    Reason(int status, String phrase) {
      this.status = status;
      this.phrase = phrase;
    }

    /** As a metric's tag. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final Reason reason;

  public Denial(Reason reason) {
    super(reason.phrase, null, false, false);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }

  public Rejection asRejection() {
    return new Rejection(reason.status, reason.phrase);
  }
}
