package org.telepresence.media.audio.spatial;

import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.Participant.Vector;
import org.telepresence.media.audio.dsp.PcmFormat;
import org.telepresence.media.audio.dsp.SoundQueue;
import org.telepresence.media.audio.mixer.Fader;
import org.telepresence.media.audio.mixer.Pivot;
import org.telepresence.media.audio.mixer.Voice;

/**
 * Streams a live voice through a {@link Binaural} device. A Doppler shift makes OpenAL play faster
 * or slower than the voice comes, so pitch periods are repeated or cut to keep its queue level.
 */
final class MovingSource implements AutoCloseable {
  private static final PcmFormat FORMAT = Binaural.INPUT;

  /** OpenAL's resampler reads this far ahead, and must not find the end of the queue. */
  private static final int LOOK_AHEAD_MS = 2;

  /** A moving voice is passed on in pieces this long, to have whole periods to work with. */
  private static final int PIECE_MS = 20;

  private final Fader fader = new Fader();
  private final Binaural device;
  private final SoundQueue waiting;
  private final Voice ears;
  private final float[] stereo;
  private final int tickMs;
  private @Nullable Vector position;
  private @Nullable Vector velocity;
  private boolean moving;

  MovingSource(Pivot pivot) {
    tickMs = pivot.tickMs();
    waiting = new SoundQueue(FORMAT, tickMs + PIECE_MS);
    ears = new Voice(pivot);
    stereo = new float[Binaural.OUTPUT.samples(tickMs)];
    device = new Binaural(waiting.samples().length);
  }

  void place(Vector newPosition, Vector newVelocity) {
    if (!newPosition.equals(position) || !newVelocity.equals(velocity)) {
      position = newPosition;
      velocity = newVelocity;
      moving = Placement.length(newVelocity) > 0;
      device.select();
      device.place(Placement.within(newPosition, 1), newVelocity);
    }
  }

  Voice render(float[] block) {
    device.select();
    int backlog = device.backlog();
    int reserve = FORMAT.frames(moving ? 2 * PIECE_MS + tickMs / 8 : LOOK_AHEAD_MS);
    if (backlog <= 0) {
      device.queue(new float[reserve], reserve);
      backlog = reserve;
    }
    System.arraycopy(block, 0, waiting.samples(), waiting.end(), block.length);
    waiting.grow(block.length);
    if (!moving || waiting.size() >= FORMAT.frames(PIECE_MS)) {
      int shortage = reserve + block.length - backlog - waiting.size();
      // One call changes at most 20 ms, and a long tick may need more than that.
      for (int ms = 0; ms < tickMs && Math.abs(shortage) > FORMAT.frames(PIECE_MS / 2); ms += 100) {
        int before = waiting.size();
        waiting.stretch(shortage, -1);
        shortage -= waiting.size() - before;
      }
      device.queue(waiting.samples(), waiting.size());
      waiting.clear();
    }
    device.render(stereo);
    Binaural.deselect();
    fader.apply(stereo, Binaural.OUTPUT, 1);
    ears.set(stereo, Binaural.OUTPUT);
    return ears;
  }

  @Override
  public void close() {
    device.close();
  }
}
