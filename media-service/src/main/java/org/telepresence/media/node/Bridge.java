package org.telepresence.media.node;

import io.vertx.core.Future;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.Settings;
import org.telepresence.common.media.BridgeEvent;
import org.telepresence.common.media.BridgePlan;
import org.telepresence.common.media.LegEvent;
import org.telepresence.common.media.MediaBus;
import org.telepresence.common.media.NodeReport;
import org.telepresence.common.media.Prompt;
import org.telepresence.media.audio.AudioRoom;
import org.telepresence.media.stream.LipSync;
import org.telepresence.media.transport.LegConnection;
import org.telepresence.media.video.VideoRoom;

/** One conference in one epoch: an audio room and a video room that follow each other. */
final class Bridge {
  private final Events events;
  private final Settings settings;
  private final AudioRoom audio;
  private final VideoRoom video;
  private final Recording recording;
  private final Playback playback;
  private final Map<String, Membership> members = new LinkedHashMap<>();
  private BridgePlan plan;
  private boolean closed;

  Bridge(BridgePlan plan, Engines engines, Events events) {
    this.plan = plan;
    this.events = events;
    this.settings = events.node().settings().with(plan.overrides());
    RoomEvents listener = new RoomEvents();
    this.audio = engines.audio().open(settings, listener);
    this.video = engines.video().open(settings, listener);
    this.recording = new Recording(plan, settings, audio, video, events);
    this.playback = new Playback(plan, settings, audio, video, events);
    video.apply(plan);
  }

  String id() {
    return plan.id();
  }

  long epoch() {
    return plan.epoch();
  }

  Settings settings() {
    return settings;
  }

  void apply(BridgePlan next) {
    if (!next.equals(plan)) {
      if (next.recording() != plan.recording() && !isLobby()) {
        audio.play(next.recording() ? Prompt.RECORDING_STARTED : Prompt.RECORDING_STOPPED);
      }
      plan = next;
      video.apply(next);
      followRecording();
    }
  }

  Membership join(Leg leg, LegConnection connection, boolean chime) {
    if (chime) {
      chime(Prompt.JOIN);
    }
    LipSync lipSync = new LipSync();
    Membership member =
        new Membership(
            this,
            leg,
            audio.join(leg.id(), connection.audio(), lipSync, leg::onDigit),
            video.join(leg.id(), connection.video(), connection.slides(), lipSync));
    members.put(leg.id(), member);
    followRecording();
    return member;
  }

  void leave(String legId, boolean chime) {
    Membership member = members.remove(legId);
    if (member != null) {
      member.close();
      if (chime) {
        chime(Prompt.LEAVE);
      }
      followRecording();
    }
  }

  List<Leg> legs() {
    return members.values().stream().map(Membership::leg).toList();
  }

  Future<Void> play(@Nullable String file) {
    if (file != null) {
      return playback.start(file);
    }
    playback.stop();
    return Future.succeededFuture();
  }

  Future<Void> showSlide(byte @Nullable [] jpeg) {
    return events.onLoop(video.showSlide(jpeg));
  }

  Future<byte[]> snapshot() {
    return events.onLoop(video.snapshot());
  }

  MediaBus.BridgeStats stats() {
    return new MediaBus.BridgeStats(legs().stream().map(Leg::stats).toList());
  }

  NodeReport.Bridge report() {
    return new NodeReport.Bridge(id(), epoch(), members.size());
  }

  /** Its legs have left. Completes when its recording is whole on disk. */
  Future<Void> close() {
    closed = true;
    playback.stop();
    recording.setOn(false);
    audio.close();
    video.close();
    return recording.written();
  }

  private boolean isLobby() {
    return !plan.card().isEmpty();
  }

  private void chime(Prompt prompt) {
    if (!members.isEmpty() && !isLobby()) {
      audio.play(prompt);
    }
  }

  /** An empty bridge is not recorded, even if no signaling node is left to close it. */
  private void followRecording() {
    recording.setOn(plan.recording() && !isLobby() && !members.isEmpty());
  }

  /** Called on the mixers' threads. */
  private final class RoomEvents implements AudioRoom.Listener, VideoRoom.Listener {
    @Override
    public void onSpeaker(String legId) {
      whileOpen(
          () -> {
            video.setSpeaker(legId);
            events.publish(plan, BridgeEvent.Type.SPEAKER, List.of(legId), "");
          });
    }

    @Override
    public void onTalking(List<String> legIds) {
      whileOpen(
          () -> {
            video.setTalking(legIds);
            events.publish(plan, BridgeEvent.Type.TALKING, legIds, "");
          });
    }

    @Override
    public void onTilePlaced(String legId, float x, float y) {
      whileOpen(
          () -> {
            Membership member = members.get(legId);
            if (member != null) {
              member.audio().seatAt(x, y);
            }
          });
    }

    @Override
    public void onScreenShare(String legId, boolean on) {
      whileOpen(() -> events.publish(id(), legId, LegEvent.Type.SCREEN_SHARE, String.valueOf(on)));
    }

    private void whileOpen(Runnable action) {
      events.onLoop(
          () -> {
            if (!closed) {
              action.run();
            }
          });
    }
  }
}
