package org.telepresence.media.video.scene;

import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.Aspect;
import org.telepresence.media.video.overlay.Caption;
import org.telepresence.media.video.picture.PictureSource;
import org.telepresence.media.video.picture.Rect;

/** What one tile is to show. A tile whose plan stays equal is not drawn anew. */
public sealed interface TilePlan {
  Rect area();

  /** A caller; without a camera, their name. */
  record Person(Rect area, @Nullable PictureSource camera, Aspect aspect, Caption caption)
      implements TilePlan {}

  /**
   * Slides, a screen or a file: whole, and with nothing over it.
   *
   * @param print whether it is likely to hold text, and worth the sharper scaler
   */
  record Content(Rect area, PictureSource source, boolean print) implements TilePlan {}

  /** The count of callers who have no tile. */
  record Rest(Rect area, int count) implements TilePlan {}
}
