package org.telepresence.media.video.scene;

import java.util.List;

/**
 * All that the mixed picture is to show.
 *
 * @param card the lines of a lobby's card, or none
 */
public record Scene(List<TilePlan> tiles, boolean recording, List<String> card) {
  public static final Scene EMPTY = new Scene(List.of(), false, List.of());

  /** Whether slides or a screen are up. */
  public boolean showsPrint() {
    return !tiles.isEmpty() && tiles.get(0) instanceof TilePlan.Content content && content.print();
  }
}
