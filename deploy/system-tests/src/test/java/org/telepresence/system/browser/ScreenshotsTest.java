package org.telepresence.system.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.telepresence.system.av.AudioCodec;
import org.telepresence.system.av.Sound;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.phone.PhoneSetup;
import org.telepresence.system.process.Product;

/**
 * Visits every screen during a live meeting and keeps its picture in {@code target/screenshots}.
 */
@Tag("slow")
class ScreenshotsTest {
  private static final String BRIDGE = "design-review";
  private static final Sound SYLLABLES =
      (timeNs, channel) ->
          Sound.tone(300).at(timeNs, channel) * Math.abs(Sound.tone(2, 1).at(timeNs, channel));

  @Test
  void everyScreenFitsItsWindow() {
    List<Phone> phones = new ArrayList<>();
    try (Chromium browser = Chromium.start(new DrawnRoom(0.08f, 1, 640), Sound.SILENCE);
        Product product =
            Product.configure()
                .set("video-mixed-size", "720p")
                .set("video-fps", 5)
                .set("presentation-sharing-enabled", "yes")
                .section("bridge", "id = " + BRIDGE, "moderator-pin = 9999", "audio-dim = 3d")
                .start()) {
      phones.add(
          room("Board room", VideoCodec.H264, new DrawnRoom(0.55f, 3, 960))
              .header("TP-JobTitle: Room system")
              .call(product, BRIDGE));
      phones.add(
          room("Lab", VideoCodec.VP8, new DrawnRoom(0.35f, 1, 320))
              .header("TP-JobTitle: Video phone")
              .call(product, BRIDGE));
      phones.add(
          room("Workshop", VideoCodec.VP8, new DrawnRoom(0.73f, 1, 320)).call(product, BRIDGE));
      phones.add(
          Phone.named("200")
              .displayName("Front desk")
              .header("TP-JobTitle: Desk phone")
              .call(product, BRIDGE));
      phones.get(3).call().info("{\"action\":\"req_call_mute\",\"enabled\":true}");

      MeetingPage.prepare(browser, product.url("/"), BRIDGE, "Studio", "9999");
      browser.fill("#job-title", "Browser");
      browser.evaluate("document.activeElement.blur()");
      shoot(browser, "lobby");
      MeetingPage.enter(browser);
      phones.get(0).audio().play(SYLLABLES);
      browser.awaitText("#quality-word", "Good");
      browser.awaitText("#elapsed", "0:1");
      browser.awaitVisible("#people .talking");
      shoot(browser, "room");

      browser.click("#open-settings");
      shoot(browser, "settings");
      browser.press("Escape");
      browser.click("#record");
      browser.click("#lock");
      browser.click("#quality");
      browser.drop(BrowserPresentingTest.DECK);
      browser.awaitText("#page", "1 / 3");
      shoot(browser, "presenting");

      browser.click("#lock");
      browser.awaitGone("#locked");
      browser.open(product.url("/operator"));
      shoot(browser, "sign-in");
      product.api("POST", "/bridges", "{\"id\":\"support\",\"pin\":\"1234\"}");
      browser.fill("#token", Product.API_TOKEN);
      browser.click("#sign-in button");
      browser.awaitVisible("article img");
      browser.awaitText("tbody td", "kbit/s");
      shoot(browser, "operator");
    } finally {
      phones.forEach(Phone::close);
    }
  }

  private static PhoneSetup room(String name, VideoCodec codec, DrawnRoom scene) {
    return Phone.named(name.toLowerCase(Locale.ROOT).replace(' ', '-'))
        .displayName(name)
        .audio(AudioCodec.OPUS)
        .video(codec, scene)
        .fps(5);
  }

  private static void shoot(Chromium browser, String name) {
    browser.resize(390, 760);
    browser.screenshot(name + "-phone");
    assertThat(browser.evaluate("document.documentElement.scrollWidth")).as(name).isEqualTo(390);
    browser.resize(1360, 700);
    browser.screenshot(name);
    assertThat(browser.faults()).isEmpty();
  }
}
