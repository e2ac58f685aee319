package org.telepresence.signaling.bridge;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.Prompt;
import org.telepresence.signaling.lobby.Denial;
import org.telepresence.signaling.lobby.Lobby;
import org.telepresence.signaling.seat.Caller;
import org.telepresence.signaling.state.BridgeRecord;

/** Joins a keypad dialogue to its call. */
final class LobbyCall implements Lobby.Host {
  private final Parts parts;
  private final String id;
  private final Caller caller;
  private @Nullable CallSeat seat;

  LobbyCall(Parts parts, String id, Caller caller) {
    this.parts = parts;
    this.id = id;
    this.caller = caller;
  }

  /** Opens the lobby's bridge and seats the caller in it. */
  Future<CallSeat> open(
      @Nullable String bridgeId,
      @Nullable String pin,
      boolean mayAskPin,
      Function<BridgeRecord, CallSeat> seating) {
    Lobby lobby = new Lobby(this, bridgeId, pin, mayAskPin);
    return parts
        .admission()
        .openLobby(bridgeId, id, caller, lobby.card())
        .map(
            room -> {
              CallSeat seated = seating.apply(room);
              seated.waitIn(lobby, bridgeId);
              seat = seated;
              return seated;
            });
  }

  @Override
  public Future<Void> play(@Nullable Prompt prompt) {
    return seat().leg().play(prompt);
  }

  @Override
  public void show(List<String> card) {
    parts
        .store()
        .edit(
            BridgeRecord.LOBBY_PREFIX + id,
            draft -> draft.card = draft.members.isEmpty() ? draft.card : card);
  }

  @Override
  public Future<Void> enter(String bridgeId, @Nullable String pin) {
    return parts
        .admission()
        .join(bridgeId, pin, id, caller, seat().leg().nodeId())
        .onSuccess(
            bridge -> {
              play(null);
              seat().enter(bridge);
            })
        .onFailure(
            failure -> {
              if (failure instanceof Denial denial
                  && denial.reason() != Denial.Reason.PIN_REQUIRED) {
                // A caller who mistook the question may have typed a PIN as the bridge number.
                boolean known = denial.reason() != Denial.Reason.UNKNOWN_BRIDGE;
                parts.log().denied(caller, known ? bridgeId : null, denial);
              }
            })
        .mapEmpty();
  }

  @Override
  public void hangUp(String cause) {
    seat().hangUp(cause);
  }

  @Override
  public Runnable after(long delayMs, Runnable action) {
    Vertx vertx = parts.node().vertx();
    long timer = vertx.setTimer(delayMs, fired -> action.run());
    return () -> vertx.cancelTimer(timer);
  }

  private CallSeat seat() {
    return Objects.requireNonNull(seat, "the dialogue begins after the caller is seated");
  }
}
