package org.telepresence.media.video.layout;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.telepresence.common.config.Aspect;
import org.telepresence.common.media.Layout;
import org.telepresence.media.video.picture.Rect;

class SeatingTest {
  private static final Rect HD = Rect.of(1280, 720);

  private static Seating<Integer> seat(
      Layout layout, Rect canvas, int count, int lead, boolean content) {
    List<Integer> people = IntStream.range(0, count).boxed().toList();
    return Seating.arrange(layout, canvas, people, lead, Comparator.reverseOrder(), content);
  }

  @ParameterizedTest
  @EnumSource
  void tilesAreEvenLieOnTheCanvasAndNeverOverlap(Layout layout) {
    for (Rect canvas :
        List.of(
            Rect.of(64, 64),
            Rect.of(176, 144),
            Rect.of(852, 480),
            HD,
            Rect.of(720, 1280),
            Rect.of(4096, 64))) {
      for (int count = 1; count <= 52; count++) {
        for (boolean content : new boolean[] {false, true}) {
          Seating<Integer> seating = seat(layout, canvas, count, 0, content);
          List<Rect> areas =
              new ArrayList<>(seating.seats().stream().map(Seating.Seat::area).toList());
          areas.add(seating.content());
          areas.add(seating.rest());
          areas.removeIf(area -> area == null);
          assertSound(areas, canvas);
          assertThat(seating.seats().size() + seating.restCount()).isEqualTo(count);
        }
      }
    }
  }

  private static void assertSound(List<Rect> areas, Rect canvas) {
    List<Rectangle> taken = new ArrayList<>();
    for (Rect area : areas) {
      Rectangle box = new Rectangle(area.x(), area.y(), area.width(), area.height());
      boolean even = ((area.x() | area.y() | area.width() | area.height()) & 1) == 0;
      boolean inside = new Rectangle(canvas.width(), canvas.height()).contains(box);
      assertThat(even && inside && taken.stream().noneMatch(box::intersects))
          .as("%s on %s", area, canvas)
          .isTrue();
      taken.add(box);
    }
  }

  @Test
  void beyondFortyNineTheLeadAndTheFirstInPriorityStayAndTheRestAreCounted() {
    assertThat(seat(Layout.GRID, HD, 49, 0, false).rest()).isNull();
    Seating<Integer> seating = seat(Layout.SPEAKER, HD, 60, 3, false);

    assertThat(seating.seats())
        .extracting(Seating.Seat::person)
        .hasSize(48)
        .startsWith(3, 13, 14)
        .endsWith(59);
    assertThat(seating.restCount()).isEqualTo(12);
  }

  @Test
  void theOthersAreBelowTheSpeakerOrBesideThemOrAbsent() {
    List<Seating.Seat<Integer>> strip = seat(Layout.SPEAKER, HD, 3, 2, false).seats();
    List<Seating.Seat<Integer>> column = seat(Layout.SIDE, HD, 3, 2, false).seats();

    assertThat(strip.get(0)).isEqualTo(new Seating.Seat<>(2, new Rect(128, 0, 1024, 576), true));
    assertThat(strip.get(1).area()).isEqualTo(new Rect(384, 576, 256, 144));
    assertThat(column.get(1).area()).isEqualTo(new Rect(1024, 216, 256, 144));
    assertThat(seat(Layout.SINGLE, HD, 3, 2, false).seats())
        .containsExactly(new Seating.Seat<>(2, HD, true));
  }

  @ParameterizedTest
  @EnumSource
  void slidesKeepFourFifthsOfEachSideWithPeopleBesideThem(Layout layout) {
    Seating<Integer> seating = seat(layout, HD, 30, 0, true);

    assertThat(seating.content().width()).isGreaterThanOrEqualTo(1024);
    assertThat(seating.seats()).hasSize(7);
  }

  @Test
  void aspectSettingsLetterboxCropOrReshape() {
    Rect vga = Rect.of(640, 480);

    assertThat(Fit.of(vga, 1, 0, new Aspect(1, 1), HD))
        .isEqualTo(new Fit(vga, 0, new Rect(160, 0, 960, 720)));
    assertThat(Fit.of(vga, 1, 0, new Aspect(0, 0), HD))
        .isEqualTo(new Fit(new Rect(0, 60, 640, 360), 0, HD));
    assertThat(Fit.of(vga, 1, 0, new Aspect(16, 9), HD)).isEqualTo(new Fit(vga, 0, HD));
    assertThat(Fit.of(Rect.of(352, 288), 12.0 / 11, 0, new Aspect(1, 1), HD).area().width())
        .isEqualTo(960);
  }

  @Test
  void aPortraitIsNeverStretched() {
    Rect vga = Rect.of(640, 480);

    assertThat(Fit.of(vga, 1, 90, new Aspect(16, 9), HD).area())
        .isEqualTo(new Rect(370, 0, 540, 720));
    assertThat(Fit.of(vga, 1, 90, new Aspect(0, 0), HD).crop())
        .isEqualTo(new Rect(184, 0, 270, 480));
  }
}
