package org.telepresence.media.video;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.Participant;
import org.telepresence.common.media.StreamPlan;

/** One leg in a {@link VideoRoom}. No call blocks. */
public final class VideoMember implements AutoCloseable {
  private final Attendee attendee;
  private final Consumer<Runnable> room;
  private final Runnable leave;
  private boolean closed;

  VideoMember(Attendee attendee, Consumer<Runnable> room, Runnable leave) {
    this.attendee = attendee;
    this.room = room;
    this.leave = leave;
    attendee.connect();
  }

  /** Takes the outcome of a negotiation; null for a stream that the leg does not have. */
  public void configure(@Nullable StreamPlan camera, @Nullable StreamPlan slides) {
    if (!closed) {
      room.accept(() -> attendee.configure(camera, slides));
    }
  }

  public void update(Participant participant) {
    room.accept(() -> attendee.update(participant));
  }

  /** For a request that came by INFO. It is merged with others and rate-limited. */
  public void sendKeyFrame() {
    attendee.viewer().requestKeyFrame();
  }

  /** Lets go of the links at once, so that the leg can join another room. */
  @Override
  public void close() {
    if (!closed) {
      closed = true;
      attendee.disconnect();
      room.accept(leave);
    }
  }
}
