package org.telepresence.media.video.layout;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.Layout;
import org.telepresence.media.video.picture.Rect;

/**
 * Who is on screen, and where.
 *
 * @param content the main tile, when slides or the like have it
 * @param rest the tile that counts those who have none
 */
public record Seating<T>(
    @Nullable Rect content, List<Seat<T>> seats, @Nullable Rect rest, int restCount) {
  public static final int MAX_TILES = 49;

  /** Beside slides the people keep to one row, so that the slides stay large. */
  static final int MAX_TILES_BESIDE_CONTENT = 8;

  /** One person's tile. */
  public record Seat<T>(T person, Rect area, boolean main) {}

  /**
   * Seats people in the order of their joining.
   *
   * @param lead takes the main tile, and is on screen in any case; null only without people
   * @param priority who is shown first when there are too many
   */
  public static <T> Seating<T> arrange(
      Layout layout,
      Rect canvas,
      List<T> people,
      @Nullable T lead,
      Comparator<T> priority,
      boolean content) {
    boolean hasMain = !content && layout != Layout.GRID && lead != null;
    int places = content ? MAX_TILES_BESIDE_CONTENT : layout == Layout.SINGLE ? 1 : MAX_TILES;
    boolean counted = people.size() > places && places > 1;
    List<T> shown = new ArrayList<>(people);
    if (people.size() > places) {
      List<T> ranked = new ArrayList<>(people);
      ranked.sort(
          Comparator.<T, Boolean>comparing(person -> !person.equals(lead)).thenComparing(priority));
      Set<T> chosen = new HashSet<>(ranked.subList(0, counted ? places - 1 : places));
      shown.retainAll(chosen);
    }
    if (hasMain && shown.remove(lead)) {
      shown.add(0, lead);
    }
    int first = content ? 1 : 0;
    Layout shape = content && layout != Layout.SIDE ? Layout.SPEAKER : layout;
    List<Rect> tiles = Tiling.of(shape, first + shown.size() + (counted ? 1 : 0), canvas);
    List<Seat<T>> seats = new ArrayList<>();
    for (int i = 0; i < shown.size(); i++) {
      seats.add(new Seat<>(shown.get(i), tiles.get(first + i), hasMain && i == 0));
    }
    return new Seating<>(
        content ? tiles.get(0) : null,
        seats,
        counted ? tiles.get(tiles.size() - 1) : null,
        people.size() - shown.size());
  }
}
