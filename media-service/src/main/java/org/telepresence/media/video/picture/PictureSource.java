package org.telepresence.media.video.picture;

import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/** What a tile shows. One video thread at a time uses it. */
public interface PictureSource {
  /** Moves on to the picture for that time, and says whether it is a new one. */
  boolean advance(long nowNs);

  /** Valid until the next {@link #advance}; null while there is nothing to show. */
  @Nullable AVFrame picture();

  /** Degrees clockwise that make the picture upright. */
  int rotation();
}
