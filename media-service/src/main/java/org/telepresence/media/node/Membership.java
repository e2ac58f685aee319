package org.telepresence.media.node;

import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.LegMedia;
import org.telepresence.common.media.Participant;
import org.telepresence.common.media.StreamPlan;
import org.telepresence.media.audio.AudioMember;
import org.telepresence.media.video.VideoMember;

/** A leg's place in one bridge's two mixers. */
record Membership(Bridge bridge, Leg leg, AudioMember audio, VideoMember video) {

  /** Null stops all of its streams. */
  void configure(@Nullable LegMedia media) {
    audio.configure(stream(media, StreamPlan.Kind.AUDIO));
    video.configure(stream(media, StreamPlan.Kind.VIDEO), stream(media, StreamPlan.Kind.SLIDES));
  }

  void update(Participant participant) {
    audio.update(participant);
    video.update(participant);
  }

  void close() {
    audio.close();
    video.close();
  }

  private static @Nullable StreamPlan stream(@Nullable LegMedia media, StreamPlan.Kind kind) {
    return media == null ? null : media.stream(kind).orElse(null);
  }
}
