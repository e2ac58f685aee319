package org.telepresence.system.browser;

import static java.awt.Color.BLUE;
import static java.awt.Color.CYAN;
import static java.awt.Color.GREEN;
import static java.awt.Color.MAGENTA;
import static java.awt.Color.RED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.telepresence.system.browser.Chromium.SCREEN;

import java.awt.Color;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.telepresence.system.av.Picture;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Folders;

/** Slides and screens, shared from the web client. */
class BrowserPresentingTest {
  /** Its pages are green, magenta and cyan. */
  static final Path DECK =
      Folders.repository().resolve("deploy/system-tests/src/test/resources/slides/colours.ppt");

  @RegisterExtension
  static final Venue VENUE = new Venue(setup -> setup.set("presentation-sharing-enabled", "yes"));

  private final Chromium red = VENUE.red;
  private final Chromium green = VENUE.green;

  @Test
  void aDroppedDeckIsPagedThroughAndSeenOnAnotherCodec() {
    try (Phone phone = Phone.named("Phone").video(VideoCodec.H264, BLUE).call(VENUE.product, "1")) {
      MeetingPage.join(red, VENUE.product, "1", "Red");
      MeetingPage.join(green, VENUE.product, "1", "Green");

      red.drop(DECK);
      red.awaitText("#page", "1 / 3");
      green.awaitText("#page", "1 / 3");
      assertThat(green.texts("#slides button")).isEmpty();

      red.press("ArrowRight");
      phone.awaitPicture("page 2", mainTile(MAGENTA));
      green.awaitPicture(
          "page 2 and the people",
          mainTile(MAGENTA).and(picture -> picture.shows(RED, GREEN, BLUE)));
      red.click("#next-page");
      green.awaitPicture("page 3", mainTile(CYAN));
      red.awaitText("#page", "3 / 3");
      red.click("#previous-page");
      green.awaitPicture("page 2 again", mainTile(MAGENTA));

      red.click("#stop-slides");
      green.awaitPicture("no slide", picture -> !picture.shows(MAGENTA));
      green.awaitGone("#slides");
    }
  }

  @Test
  void aDamagedFileIsRefusedInWordsAndTheCallGoesOn() throws IOException {
    Path file =
        Files.writeString(Folders.temporary("deck").resolve("résumé.pdf"), "%PDF-1.7 and no more");
    MeetingPage.join(red, VENUE.product, "2", "Red");

    red.drop(file);

    red.awaitText("#toasts .problem", "résumé.pdf cannot be shown");
    red.awaitGone("#slides");
    red.awaitColors(RED);
  }

  @Test
  void aSharedScreenTakesTheMainTileBesideItsSharersCamera() {
    try (Phone phone = Phone.named("Phone").video(VideoCodec.H264, BLUE).call(VENUE.product, "3")) {
      MeetingPage.join(red, VENUE.product, "3", "Red");
      // Twice, because the second share reuses the media line of the first.
      for (int round = 0; round < 2; round++) {
        red.click("#share-screen");
        phone.awaitPicture(
            "the screen and the camera", mainTile(SCREEN).and(picture -> picture.shows(RED)));
        red.awaitVisible("#people [aria-label='Sharing a screen']");

        red.click("#share-screen");
        phone.awaitPicture("no screen", picture -> picture.shows(RED) && !picture.shows(SCREEN));
      }
    }
  }

  private static Predicate<Picture> mainTile(Color color) {
    return picture -> picture.share(color) > 0.3;
  }
}
