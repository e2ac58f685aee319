package org.telepresence.signaling.control;

import io.vertx.core.json.JsonObject;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.presentation.Presentation;
import org.telepresence.signaling.state.BridgeRecord;
import org.telepresence.signaling.state.Member;

/** The JSON of a meeting that INFO messages, events and the API have in common. */
public final class Views {
  private Views() {}

  /** What every participant may know of another. */
  public static JsonObject participant(Member member) {
    return new JsonObject()
        .put("id", member.id())
        .put("name", member.participant().name())
        .put("job_title", member.participant().jobTitle())
        .put("muted", member.participant().muted())
        .put("video", member.cameraOn())
        .put("moderator", member.moderator())
        .put("screen", member.screen());
  }

  /** What every participant may know of the bridge. */
  public static JsonObject meeting(BridgeRecord bridge) {
    return new JsonObject()
        .put("layout", Fields.label(bridge.layout()))
        .put("locked", bridge.locked())
        .put("recording", bridge.recording())
        .put("pinned_id", bridge.pinnedId())
        .put("speaker_id", bridge.speakerId())
        .put("presentation", presentation(bridge.presentation()));
  }

  static @Nullable JsonObject presentation(@Nullable Presentation presentation) {
    return presentation == null
        ? null
        : new JsonObject()
            .put("name", presentation.name())
            .put("state", presentation.state().label())
            .put("page_index", presentation.pageIndex())
            .put("page_count", presentation.pageCount())
            .put("participant_id", presentation.participantId());
  }
}
