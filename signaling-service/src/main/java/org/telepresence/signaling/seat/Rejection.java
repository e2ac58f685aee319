package org.telepresence.signaling.seat;

/** A refusal as a SIP status with a short reason phrase that is safe to show to the caller. */
public final class Rejection extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int status;

  public Rejection(int status, String reason) {
    super(reason, null, false, false);
    this.status = status;
  }

  public int status() {
    return status;
  }
}
