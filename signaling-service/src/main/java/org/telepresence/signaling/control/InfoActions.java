package org.telepresence.signaling.control;

import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.telepresence.signaling.seat.Rejection;
import org.telepresence.signaling.state.Attendee;
import org.telepresence.signaling.state.Draft;
import org.telepresence.signaling.state.Member;

/** Carries out the JSON messages that clients send by INFO. */
public final class InfoActions {
  private static final int MAX_ID_LENGTH = 64;

  /** Carries out one action. A {@link Rejection}, thrown or returned, is the INFO's answer. */
  public interface Handler {
    Future<?> handle(Attendee sender, JsonObject message);
  }

  private final Actions actions;
  private final Map<String, Handler> handlers = new HashMap<>();

  public InfoActions(Actions actions) {
    this.actions = actions;
    own("req_call_mute", (member, fields) -> member.withMuted(fields.bool("enabled")));
    own("req_call_video", (member, fields) -> member.withCameraOff(!fields.bool("enabled")));
    own(
        "req_call_position",
        (member, fields) -> member.withPosition(fields.positionOrNull("position")));
    moderated(
        "req_participant_mute",
        (bridgeId, fields) -> {
          boolean muted = fields.bool("enabled");
          return actions.changeMember(bridgeId, target(fields), it -> it.withMuted(muted));
        });
    moderated(
        "req_participant_eject", (bridgeId, fields) -> actions.eject(bridgeId, target(fields)));
    onBridge("req_bridge_lock", (draft, fields) -> draft.locked = fields.bool("enabled"));
    onBridge("req_bridge_record", (draft, fields) -> draft.recording = fields.bool("enabled"));
    onBridge("req_bridge_layout", (draft, fields) -> draft.layout = fields.layout("layout"));
    onBridge(
        "req_bridge_pin_speaker",
        (draft, fields) -> Actions.pin(draft, fields.textOrNull("participant_id", MAX_ID_LENGTH)));
  }

  public void register(String action, Handler handler) {
    handlers.put(action, handler);
  }

  public Future<Void> handle(Attendee sender, JsonObject message) {
    Handler handler =
        message.getValue("action") instanceof String action ? handlers.get(action) : null;
    if (handler == null) {
      return Future.failedFuture(new Rejection(400, "Unknown Action"));
    }
    return Future.succeededFuture()
        .compose(start -> handler.handle(sender, message).<Void>mapEmpty())
        .recover(
            failure ->
                Future.failedFuture(
                    failure instanceof Fields.Invalid invalid
                        ? new Rejection(400, "Bad Field " + invalid.field())
                        : failure));
  }

  private static String target(Fields fields) {
    return fields.text("participant_id", MAX_ID_LENGTH);
  }

  private void own(String action, BiFunction<Member, Fields, Member> change) {
    register(
        action,
        (sender, message) ->
            actions.changeMember(
                sender.bridge().id(),
                sender.member().id(),
                member -> change.apply(member, new Fields(message))));
  }

  private void moderated(String action, BiFunction<String, Fields, Future<?>> work) {
    register(
        action,
        (sender, message) -> {
          Actions.requireModerator(sender.member());
          return work.apply(sender.bridge().id(), new Fields(message));
        });
  }

  private void onBridge(String action, BiConsumer<Draft, Fields> change) {
    moderated(
        action,
        (bridgeId, fields) ->
            actions.changeBridge(bridgeId, draft -> change.accept(draft, fields)));
  }
}
