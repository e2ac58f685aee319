package org.telepresence.media.node;

import io.vertx.core.Future;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.Settings;
import org.telepresence.common.media.BridgeEvent;
import org.telepresence.common.media.BridgePlan;
import org.telepresence.media.audio.AudioRoom;
import org.telepresence.media.record.Recorder;
import org.telepresence.media.video.VideoRoom;

/** Switches a bridge's recorder on and off. One that has failed stays off until switched again. */
final class Recording implements Recorder.Listener {
  private final BridgePlan plan;
  private final Settings settings;
  private final AudioRoom audio;
  private final VideoRoom video;
  private final Events events;
  private @Nullable Recorder recorder;
  private Future<Void> written = Future.succeededFuture();

  Recording(BridgePlan plan, Settings settings, AudioRoom audio, VideoRoom video, Events events) {
    this.plan = plan;
    this.settings = settings;
    this.audio = audio;
    this.video = video;
    this.events = events;
  }

  void setOn(boolean on) {
    if (on && recorder == null) {
      recorder = Recorder.start(settings, plan.id(), events.node().metrics(), this);
      tap(recorder);
    } else if (!on && recorder != null) {
      tap(null);
      written = Future.join(written, events.onLoop(recorder.stop())).mapEmpty();
      recorder = null;
    }
  }

  /** Completes when every file that was stopped is whole. */
  Future<Void> written() {
    return written;
  }

  @Override
  public void onStarted(String fileName) {
    events.publish(plan, BridgeEvent.Type.RECORDING_STARTED, List.of(), fileName);
  }

  @Override
  public void onFailed(String reason) {
    events.publish(plan, BridgeEvent.Type.RECORDING_FAILED, List.of(), reason);
  }

  private void tap(@Nullable Recorder tap) {
    audio.setTap(tap);
    video.setTap(tap);
  }
}
