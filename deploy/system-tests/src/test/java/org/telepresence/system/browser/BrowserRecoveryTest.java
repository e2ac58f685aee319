package org.telepresence.system.browser;

import static java.awt.Color.BLUE;
import static java.awt.Color.RED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.telepresence.system.browser.Venue.PHONE_HZ;
import static org.telepresence.system.browser.Venue.RED_HZ;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Cluster;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Setup;
import org.telepresence.system.process.Wait;

/** What a browser goes through when a process dies. The times are printed, not judged. */
@Tag("slow")
class BrowserRecoveryTest {
  @Test
  void chromiumKeepsItsCallWhenTheMediaNodeIsKilled() {
    try (Chromium browser = Chromium.start(RED, RED_HZ)) {
      survivesKilledMediaNode(browser, RED_HZ);
    }
  }

  @Test
  void firefoxKeepsItsCallWhenTheMediaNodeIsKilled() {
    try (Firefox browser = new Firefox()) {
      survivesKilledMediaNode(browser, Firefox.TONE_HZ);
    }
  }

  @Test
  void thePageRejoinsAServerThatWasKilledAndStartedAgain() {
    Setup setup = Product.configure();
    try (Chromium browser = Chromium.start(RED, RED_HZ)) {
      try (Product first = setup.start()) {
        MeetingPage.join(browser, first, "1", "Red");
        browser.awaitColors(RED);
      }
      browser.awaitText("#stage-status", "Rejoining");

      try (Product second = setup.start();
          Phone phone = Phone.named("Phone").video(VideoCodec.VP8, BLUE).call(second, "1")) {
        browser.awaitColors(RED, BLUE);
        phone.awaitTones(RED_HZ);
      }
    }
  }

  private static void survivesKilledMediaNode(Browser browser, int toneHz) {
    try (Cluster cluster = new Cluster()) {
      List<Product> nodes =
          cluster.start(
              cluster.node("signaling").set("video-layout", "grid"),
              cluster.node("media"),
              cluster.node("media"));
      Product signaling = nodes.get(0);
      try (Phone phone =
          Phone.named("Phone").tone(PHONE_HZ).video(VideoCodec.VP8, BLUE).call(signaling, "1")) {
        MeetingPage.join(browser, signaling, "1", "Browser");
        browser.awaitColors(BLUE);
        browser.awaitTones(PHONE_HZ);
        String row = MeetingPage.row(browser, "Browser");
        int mediaPort = phone.call().remoteSdp().audio().address().getPort();
        Product carrier =
            nodes.stream()
                .filter(
                    node -> node.port("rtp-min") <= mediaPort && mediaPort <= node.port("rtp-max"))
                .findFirst()
                .orElseThrow();

        long killedNs = System.nanoTime();
        carrier.kill();
        // Frames that were already on their way are shown first.
        Wait.pass(Duration.ofMillis(400));
        int frozen = browser.awaitColors(BLUE).frameNumber(BLUE);
        browser.awaitPicture(
            "the phone's card moving again",
            picture -> picture.shows(BLUE) && picture.frameNumber(BLUE) != frozen);
        System.out.printf(
            "%s: moving video %d ms after the kill%n",
            browser.getClass().getSimpleName(), (System.nanoTime() - killedNs) / 1_000_000);

        browser.awaitTones(PHONE_HZ);
        phone.awaitSound("the browser's tone", sound -> sound.levelDb(toneHz) > -30);
        assertThat(MeetingPage.row(browser, "Browser")).as("the same participant").isEqualTo(row);
      }
    }
  }
}
