package org.telepresence.signaling.bridge;

import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.bus.Command;
import org.telepresence.common.bus.Done;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.config.SipKeys;
import org.telepresence.common.media.LegEvent;
import org.telepresence.common.media.MediaBus;
import org.telepresence.common.node.Node;
import org.telepresence.signaling.lobby.Denial;
import org.telepresence.signaling.seat.CallHandle;
import org.telepresence.signaling.seat.Caller;
import org.telepresence.signaling.seat.Seat;
import org.telepresence.signaling.seat.Seats;
import org.telepresence.signaling.state.BridgeRecord;
import org.telepresence.signaling.state.Member;

/** The seats of this node's calls: hands them out, and brings each its news. */
final class LocalSeats implements Seats {
  private static final Command<Info, Done> SEND_INFO =
      new Command<>("signaling.send-info", Info.class, Done.class);
  private static final int SWEEP_MS = 5_000;

  record Info(String participantId, String json) {}

  private final Parts parts;
  private final Node node;
  private final boolean mayAskPin;
  private final Map<String, CallSeat> seats = new HashMap<>();
  private final Set<String> arriving = new HashSet<>();
  private long timer = -1;

  LocalSeats(Parts parts) {
    this.parts = parts;
    node = parts.node();
    mayAskPin = node.settings().get(SipKeys.PIN_DTMF_ENABLED);
    parts.store().listen((before, after, ownWrite) -> onChange(before, after));
  }

  Future<Void> start() {
    timer = node.vertx().setPeriodic(SWEEP_MS, id -> sweep());
    return Future.all(
            node.bus().subscribe(MediaBus.LEG_EVENTS, this::onLegEvent).completion(),
            node.bus().serve(SEND_INFO, this::deliver).completion())
        .mapEmpty();
  }

  /** Completes when every seat has been left. */
  Future<Void> stop() {
    node.vertx().cancelTimer(timer);
    return Future.join(
            List.copyOf(seats.values()).stream().map(seat -> seat.leave("shutting down")).toList())
        .mapEmpty();
  }

  @Override
  public Future<Seat> take(
      @Nullable String bridgeId, @Nullable String pin, Caller caller, CallHandle call) {
    String id = parts.secrets().newParticipantId();
    arriving.add(id);
    Function<BridgeRecord, CallSeat> seating =
        bridge -> {
          CallSeat seat = new CallSeat(parts, id, caller, call, bridge, () -> seats.remove(id));
          seats.put(id, seat);
          parts.log().seated();
          return seat;
        };
    Future<CallSeat> direct =
        bridgeId == null
            ? Future.failedFuture(new Denial(Denial.Reason.UNKNOWN_BRIDGE))
            : parts.admission().join(bridgeId, pin, id, caller, null).map(seating);
    return direct
        .recover(
            failure ->
                keypadCanHelp(bridgeId, pin, failure)
                    ? new LobbyCall(parts, id, caller).open(bridgeId, pin, mayAskPin, seating)
                    : Future.failedFuture(failure))
        .onComplete(done -> arriving.remove(id))
        .<Seat>map(seat -> seat)
        .recover(
            failure -> {
              if (failure instanceof Denial denial) {
                parts.log().denied(caller, bridgeId, denial);
                return Future.failedFuture(denial.asRejection());
              }
              return Future.failedFuture(failure);
            });
  }

  Future<Void> sendInfo(Member member, JsonObject message) {
    return node.bus()
        .request(member.owner(), SEND_INFO, new Info(member.id(), message.encode()))
        .mapEmpty();
  }

  /** An empty PIN stands for a client that has no keypad to be asked by. */
  private boolean keypadCanHelp(
      @Nullable String bridgeId, @Nullable String pin, Throwable failure) {
    if (bridgeId == null) {
      return !"".equals(pin);
    }
    return pin == null
        && mayAskPin
        && failure instanceof Denial denial
        && denial.reason() == Denial.Reason.PIN_REQUIRED;
  }

  private Future<Done> deliver(Info info) {
    CallSeat seat = seats.get(info.participantId());
    if (seat == null) {
      return Future.failedFuture(new Refusal(Refusal.Reason.NOT_FOUND, "the call has ended"));
    }
    return seat.call()
        .sendInfo(new JsonObject(info.json()))
        .map(Done.DONE)
        .recover(
            failure ->
                Future.failedFuture(new Refusal(Refusal.Reason.UNREACHABLE, "INFO not accepted")));
  }

  private void onLegEvent(LegEvent event) {
    CallSeat seat = seats.get(event.legId());
    if (seat != null) {
      seat.onLegEvent(event);
    }
  }

  private void onChange(BridgeRecord before, BridgeRecord after) {
    after.members().keySet().forEach(this::sync);
    for (String id : before.members().keySet()) {
      if (!after.members().containsKey(id)) {
        sync(id);
      }
    }
  }

  private void sync(String id) {
    CallSeat seat = seats.get(id);
    if (seat != null) {
      seat.sync();
    }
  }

  /** Repeats what failed while the cluster was unwell: leg updates, and the removal of members. */
  private void sweep() {
    List.copyOf(seats.values()).forEach(CallSeat::sync);
    for (BridgeRecord bridge : parts.store().all()) {
      if (bridge.members().values().stream().anyMatch(this::abandoned)) {
        parts.store().edit(bridge.id(), draft -> draft.members.values().removeIf(this::abandoned));
      }
    }
  }

  private boolean abandoned(Member member) {
    return member.owner().equals(node.id())
        && !seats.containsKey(member.id())
        && !arriving.contains(member.id());
  }
}
