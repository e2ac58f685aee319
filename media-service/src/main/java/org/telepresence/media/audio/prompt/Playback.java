package org.telepresence.media.audio.prompt;

import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.telepresence.media.audio.mixer.Fader;
import org.telepresence.media.audio.mixer.Pivot;
import org.telepresence.media.audio.mixer.Voice;

/** One playing of a clip, on a mixing thread. */
public final class Playback {
  private final Fader fader = new Fader();
  private final Clip clip;
  private final Voice voice;
  private final float[] block;
  private final CompletableFuture<Void> ended;
  private int position;
  private boolean stopping;

  public Playback(Clip clip, Pivot pivot, CompletableFuture<Void> ended) {
    this.clip = clip;
    this.voice = new Voice(pivot);
    this.block = new float[clip.format().samples(pivot.tickMs())];
    this.ended = ended;
  }

  /** This tick's part, or null once it is over. */
  public @Nullable Voice next() {
    int count = Math.min(block.length, clip.samples().length - position);
    if (count == 0 || (stopping && fader.closed())) {
      ended.complete(null);
      return null;
    }
    System.arraycopy(clip.samples(), position, block, 0, count);
    Arrays.fill(block, count, block.length, 0);
    position += count;
    fader.apply(block, clip.format(), stopping ? 0 : 1);
    voice.set(block, clip.format());
    return voice;
  }

  /** Counts as ended now, and fades out if it is still asked for sound. */
  public void stop() {
    stopping = true;
    ended.complete(null);
  }
}
