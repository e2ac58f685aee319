package org.telepresence.signaling.lobby;

import io.micrometer.core.instrument.Counter;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.telepresence.signaling.lobby.Denial.Reason;
import org.telepresence.signaling.state.Definition;
import org.telepresence.signaling.state.Secrets;

/** Judges a PIN, wherever it came from: a header, the keypad or an upload. */
public final class PinCheck {
  private final Secrets secrets;
  private final GuessThrottle throttle;
  private final LongSupplier clockMs;
  private final Counter failures;

  public PinCheck(Secrets secrets, int maxFailures, LongSupplier clockMs, Counter failures) {
    this.secrets = secrets;
    this.throttle = new GuessThrottle(maxFailures);
    this.clockMs = clockMs;
    this.failures = failures;
  }

  /**
   * Returns whether the PIN is the moderator's.
   *
   * @param pin null or empty for none, which is not a guess
   * @param source the caller's address; null for one that is exempt from the throttle
   * @throws Denial when it does not open the bridge
   */
  public boolean check(
      String bridgeId, Definition definition, @Nullable String pin, @Nullable String source) {
    String given = pin == null ? "" : pin;
    if (definition.pinHash() == null
        && (given.isEmpty() || definition.moderatorPinHash() == null)) {
      return false;
    }
    // Before the comparison: a blocked source must not learn that a guess was right.
    if (source != null && throttle.blocked(source, clockMs.getAsLong())) {
      throw new Denial(Reason.THROTTLED);
    }
    if (given.isEmpty()) {
      throw new Denial(Reason.PIN_REQUIRED);
    }
    String hash = secrets.pinHash(bridgeId, given);
    if (Secrets.same(hash, definition.moderatorPinHash())) {
      return true;
    }
    if (Secrets.same(hash, definition.pinHash())) {
      return false;
    }
    failures.increment();
    if (source != null) {
      throttle.onFailure(source, clockMs.getAsLong());
    }
    throw new Denial(Reason.WRONG_PIN);
  }
}
