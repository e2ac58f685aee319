package org.telepresence.media.node;

import io.vertx.core.Future;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.Settings;
import org.telepresence.common.media.BridgeEvent;
import org.telepresence.common.media.BridgePlan;
import org.telepresence.media.audio.AudioRoom;
import org.telepresence.media.playback.FilePlayer;
import org.telepresence.media.video.VideoRoom;

/** Plays at most one file at a time into a bridge. */
final class Playback {
  private final BridgePlan plan;
  private final Settings settings;
  private final AudioRoom audio;
  private final VideoRoom video;
  private final Events events;
  private @Nullable FilePlayer player;

  /** Rises with each request, so that a file which was still opening knows it is not wanted. */
  private int request;

  Playback(BridgePlan plan, Settings settings, AudioRoom audio, VideoRoom video, Events events) {
    this.plan = plan;
    this.settings = settings;
    this.audio = audio;
    this.video = video;
    this.events = events;
  }

  /** Replaces what is playing, unless the file cannot be opened. */
  Future<Void> start(String file) {
    int mine = ++request;
    return events
        .onLoop(FilePlayer.open(settings, file, audio.sampleRate()))
        .onSuccess(
            opened -> {
              if (mine == request) {
                stop();
                play(opened, file);
              } else {
                opened.close();
              }
            })
        .mapEmpty();
  }

  void stop() {
    request++;
    release();
  }

  private void play(FilePlayer opened, String file) {
    player = opened;
    audio.setFeed(opened);
    events
        .onLoop(opened.start(opened.hasVideo() ? video.openFeed() : null))
        .onComplete(
            ended -> {
              if (player == opened) {
                release();
                events.publish(plan, BridgeEvent.Type.PLAYBACK_ENDED, List.of(), file);
              }
            });
  }

  private void release() {
    if (player != null) {
      audio.setFeed(null);
      player.close();
      player = null;
    }
  }
}
