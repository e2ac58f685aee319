package org.telepresence.system.browser;

import static java.awt.Color.BLUE;
import static java.awt.Color.RED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.telepresence.system.browser.Venue.PHONE_HZ;
import static org.telepresence.system.browser.Venue.RED_HZ;

import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Cluster;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Setup;
import org.telepresence.system.process.Wait;

/**
 * What a browser goes through when a process or the network fails. The times are printed, not
 * judged.
 */
@Tag("slow")
class BrowserRecoveryTest {
  private static final String ICE_NAME =
      "probe.connections.at(-1).remoteDescription?.sdp.match(/ice-ufrag:.*/)[0]";

  @Test
  void chromiumKeepsItsCallWhenTheMediaNodeIsKilled() {
    try (Chromium browser = Chromium.start(RED, RED_HZ)) {
      survivesKilledMediaNode(
          browser,
          RED_HZ,
          phone -> {
            assertThat(browser.evaluate("probe.connections.length"))
                .as("calls placed")
                .isEqualTo(1);
            browser.click("#share-screen");
            phone.awaitColors(Chromium.SCREEN, RED);
          });
    }
  }

  @Test
  void firefoxCallsAgainWhenTheMediaNodeIsKilled() {
    try (Firefox browser = new Firefox()) {
      survivesKilledMediaNode(
          browser, Firefox.TONE_HZ, phone -> MeetingPage.awaitPeople(browser, "Browser", "Phone"));
    }
  }

  @Test
  void thePageRejoinsAServerThatIsRestarted() {
    Setup setup = Product.configure();
    try (Chromium browser = Chromium.start(RED, RED_HZ)) {
      try (Product first = setup.start()) {
        MeetingPage.join(browser, first, "1", "Red");
        browser.awaitColors(RED);
        first.terminate();
        first.awaitExit();
      }
      browser.awaitText("#stage-status", "Rejoining");

      try (Product second = setup.start();
          Phone phone = Phone.named("Phone").video(VideoCodec.VP8, BLUE).call(second, "1")) {
        browser.awaitColors(RED, BLUE);
        phone.awaitTones(RED_HZ);
      }
    }
  }

  @Test
  void thePageRejoinsAfterASilenceThatClosesNoSocket() {
    try (Chromium browser = Chromium.start(RED, RED_HZ);
        Product product = Product.configure().start()) {
      MeetingPage.join(browser, product, "1", "Red");
      browser.awaitText("#quality-word", "connection");

      product.freeze();
      browser.awaitText("#stage-status", "Waiting for the network");
      browser.awaitText("#stage-status", "Rejoining");
      product.thaw();

      try (Phone phone = Phone.named("Phone").video(VideoCodec.VP8, BLUE).call(product, "1")) {
        browser.awaitColors(RED, BLUE);
        phone.awaitTones(RED_HZ);
        MeetingPage.awaitPeople(browser, "Red", "Phone");
      }
    }
  }

  @Test
  void aBrowserWithoutUdpIsToldSo() {
    try (Chromium browser = Chromium.start(RED, RED_HZ);
        Product product = Product.configure().start()) {
      browser.beforeEachPage(
          """
          RTCPeerConnection = new Proxy(RTCPeerConnection, {
            construct: (real, [options]) => new real({...options, iceTransportPolicy: 'relay'})});
          """);
      MeetingPage.join(browser, product, "1", "Red");

      browser.awaitText("#outcome", "A firewall may be blocking UDP");
    }
  }

  private static void survivesKilledMediaNode(
      Browser browser, int toneHz, Consumer<Phone> afterwards) {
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
        int mediaPort = phone.call().remoteSdp().audio().address().getPort();
        Product carrier =
            nodes.stream()
                .filter(
                    node -> node.port("rtp-min") <= mediaPort && mediaPort <= node.port("rtp-max"))
                .findFirst()
                .orElseThrow();

        Object session = browser.evaluate(ICE_NAME);
        long killedNs = System.nanoTime();
        carrier.kill();
        Wait.until("the other node's ICE", () -> !session.equals(browser.evaluate(ICE_NAME)));
        int frozen = browser.awaitColors(BLUE).frameNumber(BLUE);
        browser.awaitPicture(
            "the phone's card moving again",
            picture -> picture.shows(BLUE) && picture.frameNumber(BLUE) != frozen);
        System.out.printf(
            "%s: moving video %d ms after the kill%n",
            browser.getClass().getSimpleName(), (System.nanoTime() - killedNs) / 1_000_000);

        browser.awaitTones(PHONE_HZ);
        phone.awaitSound("the browser's tone", sound -> sound.levelDb(toneHz) > -30);
        afterwards.accept(phone);
      }
    }
  }
}
