package org.telepresence.system.browser;

import static java.awt.Color.RED;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Wait;

/** A person who opens a meeting sees their own picture. The times are printed, not judged. */
@Tag("slow")
class FirstPictureTest {
  private static final int JOINS = 8;

  /** From start-up until a quick person has opened the page and filled it in. */
  private static final Duration TYPING = Duration.ofSeconds(10);

  @Test
  void theFirstCallerSeesTheirOwnPictureIn720p() {
    try (Chromium browser = Chromium.start(RED, Venue.RED_HZ);
        Product product =
            Product.configure()
                .set("video-mixed-size", "720p")
                .set("video-fps", 30)
                .javaOptions("")
                .start()) {
      Wait.pass(TYPING);
      List<Long> times = new ArrayList<>();
      for (int bridge = 0; bridge < JOINS; bridge++) {
        MeetingPage.prepare(browser, product.url("/"), String.valueOf(bridge), "Red", "");
        times.add(MeetingPage.timeToFirstPicture(browser).toMillis());
        browser.awaitPicture("itself", picture -> picture.shows(RED));
      }
      System.out.println("From Join to the first picture, in ms: " + times);
    }
  }
}
