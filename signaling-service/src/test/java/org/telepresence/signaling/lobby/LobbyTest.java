package org.telepresence.signaling.lobby;

import static org.assertj.core.api.Assertions.assertThat;
import static org.telepresence.common.media.Prompt.ENTER_BRIDGE;
import static org.telepresence.common.media.Prompt.ENTER_PIN;
import static org.telepresence.common.media.Prompt.GOODBYE;
import static org.telepresence.common.media.Prompt.LOCKED;
import static org.telepresence.common.media.Prompt.UNKNOWN_BRIDGE;
import static org.telepresence.common.media.Prompt.WRONG_PIN;

import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.telepresence.common.media.Prompt;
import org.telepresence.signaling.lobby.Denial.Reason;

/** Bridge 7 is open, 8 has the PIN 0042, and 9 is locked. Time is simulated. */
class LobbyTest implements Lobby.Host {
  private final List<Prompt> heard = new ArrayList<>();
  private final List<String> shown = new ArrayList<>();
  private String entered;
  private String hungUp;
  private long nowMs;
  private long dueMs;
  private Runnable timer;
  private Lobby lobby;

  @Test
  void aPinEndsWithHashAndIsNeverShown() {
    open("8", null, true);
    press("0042#");
    assertThat(entered).isEqualTo("8");
    assertThat(heard).containsExactly(ENTER_PIN);
    assertThat(shown).contains("••••").noneMatch(line -> line.contains("4"));
    assertThat(timer).isNull();
  }

  @Test
  void aPinEndsWithAPauseCountedFromTheLastKey() {
    open("8", null, true);
    press("00");
    pass(Lobby.PAUSE_MS - 1);
    press("42");
    pass(Lobby.PAUSE_MS - 1);
    assertThat(entered).isNull();
    pass(1);
    assertThat(entered).isEqualTo("8");
  }

  @Test
  void starStartsTheEntryAgain() {
    open("8", null, true);
    press("19*0042#");
    assertThat(entered).isEqualTo("8");
  }

  @Test
  void theThirdTryStillCounts() {
    open("8", null, true);
    press("42#1#0042#");
    assertThat(entered).isEqualTo("8");
  }

  @Test
  void threeWrongPinsEndTheCall() {
    open("8", null, true);
    press("1#2#3#0042#");
    assertThat(entered).isNull();
    assertThat(hungUp).isEqualTo("wrong PIN");
    assertThat(heard)
        .containsExactly(ENTER_PIN, WRONG_PIN, ENTER_PIN, WRONG_PIN, ENTER_PIN, WRONG_PIN, GOODBYE);
  }

  @Test
  void neitherSilenceNorStarsHoldTheLine() {
    open("8", null, true);
    for (int second = 0; second < 3 * Lobby.NO_INPUT_MS / 1000; second++) {
      assertThat(hungUp).isNull();
      press("*");
      pass(1000);
    }
    assertThat(hungUp).isEqualTo("nothing entered");
  }

  @Test
  void typingAndClearingForEverDoesNotHoldTheLine() {
    open("8", null, true);
    press("1*".repeat(3 * Lobby.MAX_KEYS));
    assertThat(hungUp).isNotNull();
  }

  @Test
  void asksForTheBridgeThenItsPinWithThreeTriesEach() {
    open(null, null, true);
    press("5#6#8#1#2#0042#");
    assertThat(entered).isEqualTo("8");
    assertThat(heard).startsWith(ENTER_BRIDGE, UNKNOWN_BRIDGE, ENTER_BRIDGE).contains(ENTER_PIN);
  }

  @Test
  void aPinFromTheHeaderServesTheBridgeFromTheKeypad() {
    open(null, "0042", true);
    press("8#");
    assertThat(entered).isEqualTo("8");
  }

  @Test
  void asksForNoPinWhenThatIsTurnedOff() {
    open(null, null, false);
    press("8#0042#");
    assertThat(entered).isNull();
    assertThat(hungUp).isEqualTo("wrong PIN");
  }

  @Test
  void saysThatTheBridgeIsLocked() {
    open(null, null, true);
    press("9#");
    assertThat(heard).endsWith(LOCKED, GOODBYE);
    assertThat(hungUp).isEqualTo("bridge locked");
  }

  private void open(String bridgeId, String headerPin, boolean mayAskPin) {
    lobby = new Lobby(this, bridgeId, headerPin, mayAskPin);
    lobby.begin();
    lobby.begin();
  }

  private void press(String keys) {
    keys.chars().forEach(key -> lobby.onDigit((char) key));
  }

  private void pass(long ms) {
    nowMs += ms;
    if (timer != null && dueMs <= nowMs) {
      timer.run();
    }
  }

  @Override
  public Future<Void> play(Prompt prompt) {
    if (prompt != null) {
      heard.add(prompt);
    }
    return Future.succeededFuture();
  }

  @Override
  public void show(List<String> card) {
    shown.addAll(card);
  }

  @Override
  public Future<Void> enter(String bridgeId, String pin) {
    if (bridgeId.equals("7") || (bridgeId.equals("8") && "0042".equals(pin))) {
      entered = bridgeId;
      return Future.succeededFuture();
    }
    return Future.failedFuture(
        new Denial(
            switch (bridgeId) {
              case "8" -> pin == null ? Reason.PIN_REQUIRED : Reason.WRONG_PIN;
              case "9" -> Reason.LOCKED;
              default -> Reason.UNKNOWN_BRIDGE;
            }));
  }

  @Override
  public void hangUp(String cause) {
    hungUp = cause;
  }

  @Override
  public Runnable after(long delayMs, Runnable action) {
    dueMs = nowMs + delayMs;
    timer = action;
    return () -> timer = null;
  }
}
