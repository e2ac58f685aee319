package org.telepresence.media.video.layout;

import java.util.ArrayList;
import java.util.List;
import org.telepresence.common.media.Layout;
import org.telepresence.media.video.picture.Rect;

/** Where the tiles of a layout lie. Every tile has the canvas's shape, and none overlap. */
public final class Tiling {
  private Tiling() {}

  /** In reading order; the main tile, where the layout has one, is first. */
  public static List<Rect> of(Layout layout, int count, Rect canvas) {
    if (count <= 1) {
      return count == 0 ? List.of() : List.of(canvas);
    }
    return switch (layout) {
      case GRID -> rows(count, (int) Math.ceil(Math.sqrt(count)), canvas, canvas);
      case SPEAKER, SINGLE -> withStrip(count - 1, canvas);
      case SIDE -> withStrip(count - 1, transpose(canvas)).stream().map(Tiling::transpose).toList();
    };
  }

  private static List<Rect> withStrip(int others, Rect canvas) {
    // The strip takes from a fifth to a third of the height.
    int rows = others <= 8 ? 1 : others <= 20 ? 2 : others <= 36 ? 3 : 4;
    int columns = Math.max(rows == 1 ? 5 : 4 + 2 * rows, (others + rows - 1) / rows);
    int stripHeight = rows * (canvas.height() / columns & ~1);
    int mainHeight = canvas.height() - stripHeight;
    int mainWidth = Rect.even((double) canvas.width() * mainHeight / canvas.height());
    List<Rect> tiles = new ArrayList<>();
    tiles.add(Rect.of(canvas.width(), mainHeight).centred(mainWidth, mainHeight));
    tiles.addAll(
        rows(others, columns, new Rect(0, mainHeight, canvas.width(), stripHeight), canvas));
    return tiles;
  }

  /** Centred rows of nearly equal length, of tiles that are 1/columns of the canvas each way. */
  private static List<Rect> rows(int count, int columns, Rect area, Rect canvas) {
    int width = canvas.width() / columns & ~1;
    int height = canvas.height() / columns & ~1;
    int rows = (count + columns - 1) / columns;
    Rect block = area.centred(area.width(), rows * height);
    List<Rect> tiles = new ArrayList<>();
    for (int row = 0; row < rows; row++) {
      int length = count / rows + (row < count % rows ? 1 : 0);
      int left = block.centred(length * width, height).x();
      for (int column = 0; column < length; column++) {
        tiles.add(new Rect(left + column * width, block.y() + row * height, width, height));
      }
    }
    return tiles;
  }

  private static Rect transpose(Rect area) {
    return new Rect(area.y(), area.x(), area.height(), area.width());
  }
}
