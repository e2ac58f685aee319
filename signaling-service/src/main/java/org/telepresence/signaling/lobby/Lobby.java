package org.telepresence.signaling.lobby;

import io.vertx.core.Future;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.Prompt;

/**
 * Asks one caller by keypad for the bridge number, the PIN or both. An entry ends with {@code #} or
 * a pause, {@code *} starts it again, and each question has three tries.
 */
public final class Lobby {
  static final int TRIES = 3;
  static final int PAUSE_MS = 4_000;
  static final int NO_INPUT_MS = 20_000;

  /** An entry is over after this many keys, so that typing and clearing cannot hold the line. */
  static final int MAX_KEYS = 64;

  /** What a lobby can do to its call. */
  public interface Host {
    /** Completes when the prompt has ended or was cut short, and never fails. Null is silence. */
    Future<Void> play(@Nullable Prompt prompt);

    void show(List<String> card);

    /** Moves the caller into the bridge, or fails with a {@link Denial}. */
    Future<Void> enter(String bridgeId, @Nullable String pin);

    void hangUp(String cause);

    /** Runs the action later. The result cancels that. */
    Runnable after(long delayMs, Runnable action);
  }

  private final Host host;
  private final boolean mayAskPin;
  private final @Nullable String headerPin;
  private final StringBuilder digits = new StringBuilder();
  private @Nullable String bridgeId;
  private Runnable cancelTimer = () -> {};
  private String notice = "";
  private int keys;
  private int failures;
  private boolean begun;
  private boolean listening = true;
  private boolean closed;

  /** Raised by whatever makes a prompt that waits its turn out of date. */
  private int step;

  /**
   * A lobby that asks for the PIN of this bridge, or first for the bridge if that is null.
   *
   * @param headerPin tried on the bridge that the caller then names
   */
  public Lobby(
      Host host, @Nullable String bridgeId, @Nullable String headerPin, boolean mayAskPin) {
    this.host = host;
    this.bridgeId = bridgeId;
    this.headerPin = headerPin;
    this.mayAskPin = mayAskPin;
  }

  /** The lines to show now. A PIN appears as dots. */
  public List<String> card() {
    String question =
        bridgeId == null ? "Enter the bridge number, then press #" : "Enter the PIN, then press #";
    String entry = bridgeId == null ? digits.toString() : "•".repeat(digits.length());
    String second = entry.isEmpty() ? notice : entry;
    return second.isEmpty() ? List.of(question) : List.of(question, second);
  }

  /** The caller can hear now. Only the first call counts. */
  public void begin() {
    if (!begun && !closed) {
      begun = true;
      ask(null);
    }
  }

  public void onDigit(char digit) {
    if (!listening || closed) {
      return;
    }
    begun = true;
    step++;
    if (digit == '#' || ++keys >= MAX_KEYS) {
      submit();
      return;
    }
    if (digits.isEmpty()) {
      host.play(null);
    }
    if (digit == '*') {
      boolean wasEmpty = digits.isEmpty();
      digits.setLength(0);
      if (wasEmpty) {
        // The running timer stays, so that pressing * for ever cannot hold the line.
        return;
      }
    } else {
      digits.append(digit);
    }

    host.show(card());
    submitAfter(digits.isEmpty() ? NO_INPUT_MS : PAUSE_MS);
  }

  public void close() {
    closed = true;
    step++;
    cancelTimer.run();
  }

  private void ask(@Nullable Prompt first) {
    listening = true;
    int asked = ++step;
    Prompt question = bridgeId == null ? Prompt.ENTER_BRIDGE : Prompt.ENTER_PIN;
    host.show(card());
    submitAfter(NO_INPUT_MS);
    (first == null ? Future.<Void>succeededFuture() : host.play(first))
        .onSuccess(
            played -> {
              if (step == asked) {
                host.play(question);
              }
            });
  }

  private void submitAfter(long delayMs) {
    cancelTimer.run();
    cancelTimer = host.after(delayMs, this::submit);
  }

  private void submit() {
    cancelTimer.run();
    step++;
    String entry = digits.toString();
    digits.setLength(0);
    keys = 0;
    if (entry.isEmpty()) {
      retry(null, "", "nothing entered");
      return;
    }
    listening = false;
    String known = bridgeId;
    String target = known != null ? known : entry;
    host.enter(target, known != null ? entry : headerPin)
        .onSuccess(entered -> close())
        .onFailure(failure -> onDenied(target, failure));
  }

  private void onDenied(String target, Throwable failure) {
    if (closed) {
      return;
    }
    switch (failure instanceof Denial denial ? denial.reason() : Denial.Reason.NO_CAPACITY) {
      case UNKNOWN_BRIDGE -> {
        bridgeId = null;
        retry(Prompt.UNKNOWN_BRIDGE, "There is no such bridge", "unknown bridge");
      }
      case PIN_REQUIRED, WRONG_PIN -> {
        if (!mayAskPin) {
          dismiss(Prompt.WRONG_PIN, "This bridge needs a PIN", "wrong PIN");
        } else if (bridgeId != null) {
          retry(Prompt.WRONG_PIN, "Wrong PIN", "wrong PIN");
        } else {
          bridgeId = target;
          failures = 0;
          notice = "";
          ask(null);
        }
      }
      case THROTTLED -> dismiss(null, "Too many wrong PINs", "too many wrong PINs");
      case LOCKED -> dismiss(Prompt.LOCKED, "This bridge is locked", "bridge locked");
      case BRIDGE_FULL -> dismiss(Prompt.FULL, "This bridge is full", "bridge full");
      case NO_CAPACITY -> dismiss(Prompt.FULL, "Please try again later", "no media capacity");
    }
  }

  private void retry(@Nullable Prompt prompt, String line, String cause) {
    if (++failures >= TRIES) {
      dismiss(prompt, line.isEmpty() ? "Goodbye" : line, cause);
    } else {
      notice = line;
      ask(prompt);
    }
  }

  private void dismiss(@Nullable Prompt prompt, String line, String cause) {
    close();
    host.show(List.of(line));
    host.play(prompt)
        .compose(played -> host.play(Prompt.GOODBYE))
        .onComplete(played -> host.hangUp(cause));
  }
}
