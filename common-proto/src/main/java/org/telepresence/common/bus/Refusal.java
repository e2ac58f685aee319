package org.telepresence.common.bus;

/** A command's expected failure. Its reason and message cross the bus; no stack trace does. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Why. The position is the code on the bus, so new reasons go last. */
  public enum Reason {
    /** A bug, or a failure that has no other name. */
    INTERNAL,
    /** The node is gone, or did not answer in time. */
    UNREACHABLE,
    /** The node has no port or no capacity left. */
    FULL,
    /** The command carries an older epoch than the node has seen. */
    STALE,
    NOT_FOUND,
    INVALID,
    CONFLICT,
    FORBIDDEN
  }

  private final Reason reason;

  public Refusal(Reason reason, String message) {
    super(message, null, false, false);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }

  /** The reason of any failure: {@link Reason#INTERNAL} unless it is a refusal. */
  public static Reason reasonOf(Throwable failure) {
    return failure instanceof Refusal refusal ? refusal.reason : Reason.INTERNAL;
  }
}
