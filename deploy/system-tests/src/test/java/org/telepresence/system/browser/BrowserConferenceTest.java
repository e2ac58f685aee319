package org.telepresence.system.browser;

import static java.awt.Color.BLUE;
import static java.awt.Color.GREEN;
import static java.awt.Color.RED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.telepresence.system.browser.Venue.GREEN_HZ;
import static org.telepresence.system.browser.Venue.PHONE_HZ;
import static org.telepresence.system.browser.Venue.RED_HZ;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Wait;

/** Browsers on the web client and SIP phones in one meeting. */
class BrowserConferenceTest {
  @RegisterExtension
  static final Venue VENUE =
      new Venue(
          setup ->
              setup
                  .section("bridge", "id = vp8", "codecs = opus;pcmu;vp8")
                  .section("bridge", "id = h264", "codecs = opus;pcmu;h264-bp")
                  .section("bridge", "id = radio", "codecs = pcmu")
                  .section("bridge", "id = hall", "audio-dim = 3d", "audio-channels = 2")
                  .section("bridge", "id = closed", "pin-code = 0042"));

  private final Chromium red = VENUE.red;
  private final Chromium green = VENUE.green;

  @ParameterizedTest
  @CsvSource({"vp8, VP8", "h264, H264"})
  void twoBrowsersAndAPhoneSeeAndHearEachOther(String bridge, VideoCodec codec) {
    try (Phone phone =
        Phone.named("Phone").tone(PHONE_HZ).video(codec, BLUE).call(VENUE.product, bridge)) {
      MeetingPage.join(red, VENUE.product, bridge, "Red");
      MeetingPage.join(green, VENUE.product, bridge, "Green");

      for (Chromium browser : List.of(red, green)) {
        int first = browser.awaitColors(RED, GREEN, BLUE).frameNumber(BLUE);
        browser.awaitPicture(
            "the phone's card moving", picture -> picture.frameNumber(BLUE) != first);
        browser.click("#quality");
        browser.awaitText("#quality-figures", codec.name());
        MeetingPage.awaitPeople(browser, "Red", "Green", "Phone");
      }
      phone.awaitColors(RED, GREEN, BLUE);
      red.awaitSound(new int[] {GREEN_HZ, PHONE_HZ}, new int[] {RED_HZ});
      green.awaitSound(new int[] {RED_HZ, PHONE_HZ}, new int[] {GREEN_HZ});
      phone.awaitTones(RED_HZ, GREEN_HZ);
    }
  }

  @Test
  void muteAndCameraOffReachTheOthers() {
    MeetingPage.join(red, VENUE.product, "1", "Red");
    MeetingPage.join(green, VENUE.product, "1", "Green");
    String row = MeetingPage.row(green, "Red");
    green.awaitTones(RED_HZ);
    green.awaitColors(RED, GREEN);

    red.pressWithControl("d");
    red.pressWithControl("e");
    green.awaitSound(new int[0], new int[] {RED_HZ});
    green.awaitPicture("no red card", picture -> picture.shows(GREEN) && !picture.shows(RED));
    green.awaitVisible(row + " [aria-label='Muted']");
    green.awaitVisible(row + " [aria-label='Camera off']");

    red.click("#mute");
    green.awaitVisible(row + " [aria-label='Talking']");
    red.click("#camera");
    green.awaitTones(RED_HZ);
    green.awaitColors(RED, GREEN);

    red.click("#leave");
    MeetingPage.awaitPeople(green, "Green");
    red.awaitText("#outcome", "You have left");
  }

  @Test
  void namesStayText() {
    String name = "<img src=x onerror=f()> \"Zoë\\\" 山田";
    String title = "<b>Ingénieure</b> &amp;";
    String bridge = "<i>café</i> 1-2";
    MeetingPage.join(green, VENUE.product, bridge, "Green");
    MeetingPage.prepare(red, VENUE.product.url("/"), bridge, name, "");
    red.fill("#job-title", title);
    MeetingPage.enter(red);

    MeetingPage.awaitPeople(green, "Green", name);
    green.awaitText("#people .detail", title);
    assertThat(green.texts("#room-name")).containsExactly(bridge);
    assertThat(
            green.evaluate("document.querySelector('#people img, #people b, #toasts img, h1 i')"))
        .isNull();
    assertThat(VENUE.product.api("GET", "/bridges").array())
        .extracting(each -> ((JsonObject) each).getString("id"))
        .contains(bridge);
  }

  @Test
  void aClosedWebSocketFreesItsCallAndThePageRejoinsAsItWas() {
    try (Phone phone = Phone.named("Phone").tone(PHONE_HZ).call(VENUE.product, "2")) {
      MeetingPage.join(red, VENUE.product, "2", "Red");
      red.awaitTones(PHONE_HZ);
      red.click("#mute");
      String before = MeetingPage.row(red, "Red");

      red.evaluate("probe.sockets.at(-1).close()");

      red.awaitGone(before);
      MeetingPage.awaitPeople(red, "Red", "Phone");
      red.awaitVisible(MeetingPage.row(red, "Red") + " [aria-label='Muted']");
      assertThat(participants("2")).hasSize(2);
      red.awaitTones(PHONE_HZ);
      red.awaitColors(RED);
      red.click("#mute");
      phone.awaitTones(RED_HZ);
    }
  }

  @Test
  void aPageOverPlainHttpSaysWhyItHasNoCameraAndStillWatches() {
    try (Phone phone =
        Phone.named("Phone").tone(PHONE_HZ).video(VideoCodec.VP8, BLUE).call(VENUE.product, "3")) {
      String site = "http://%s:%d/".formatted(Chromium.PLAIN_HOST, VENUE.product.port("http"));
      MeetingPage.prepare(red, site, "3", "Red", "");
      red.awaitText("#device-problem", "only on https pages");
      MeetingPage.enter(red);

      red.awaitColors(BLUE);
      red.awaitTones(PHONE_HZ);
      red.awaitVisible(MeetingPage.row(red, "Red") + " [aria-label='Camera off']");
      phone.awaitNoTones(RED_HZ);
    }
  }

  @Test
  void aComputerWithoutACameraJoinsOverHttpsWithItsMicrophone() {
    Runnable plugIn =
        red.beforeEachPage(
            """
            const capture = navigator.mediaDevices.getUserMedia;
            navigator.mediaDevices.getUserMedia = (wanted) =>
              wanted.video ? Promise.reject(new DOMException('', 'NotFoundError')) : capture(wanted);
            """);
    MeetingPage.prepare(
        red, "https://127.0.0.1:%d/".formatted(VENUE.product.port("https")), "4", "Red", "");
    plugIn.run();
    red.awaitText("#device-problem", "No camera was found");
    red.awaitVisible("#meter .lit");
    MeetingPage.enter(red);
    MeetingPage.join(green, VENUE.product, "4", "Green");

    green.awaitTones(RED_HZ);
    red.awaitColors(GREEN);
  }

  @Test
  void aBridgeWithoutVideoGivesASoundOnlyCall() {
    try (Phone phone = Phone.named("Phone").tone(PHONE_HZ).call(VENUE.product, "radio")) {
      MeetingPage.join(red, VENUE.product, "radio", "Red");

      red.awaitTones(PHONE_HZ);
      phone.awaitTones(RED_HZ);
      red.awaitText("#stage-status", "sound only");
    }
  }

  @Test
  void aPinIsAskedForInPlainWordsAndGivenByKeyboardAlone() {
    MeetingPage.prepare(red, VENUE.product.url("/"), "closed", "Red", "");
    red.press("Enter");
    red.awaitText("#outcome", "needs a PIN");
    red.type("004");
    red.press("Enter");
    red.awaitText("#outcome", "not right");
    red.type("2");
    red.press("Enter");

    red.awaitColors(RED);
    assertThat(red.evaluate("location.href + JSON.stringify(localStorage)").toString())
        .doesNotContain("0042");
  }

  @Test
  void aChosenSeatIsHeardOnThatSide() {
    MeetingPage.join(red, VENUE.product, "hall", "Red");
    MeetingPage.join(green, VENUE.product, "hall", "Green");
    green.click("#open-settings");

    green.click(".seat [value='-90']");
    Wait.until("green on the left", () -> leftOverRightDb(red, GREEN_HZ) > 3);
    green.click(".seat [value='90']");
    Wait.until("green on the right", () -> leftOverRightDb(red, GREEN_HZ) < -3);
  }

  @Test
  void aPhoneShowsEveryControlWithoutScrollingSideways() {
    green.resize(360, 740);
    try {
      MeetingPage.join(
          green,
          VENUE.product,
          "a meeting with a very long name that cannot fit on one line",
          "W".repeat(64));
      assertThat(green.evaluate("document.documentElement.scrollWidth")).isEqualTo(360);
      JsonArray outside =
          (JsonArray)
              green.evaluate(
                  """
                  [...document.querySelectorAll('#room button')].filter((button) => {
                    const {left, right, bottom, width} = button.getBoundingClientRect();
                    return button.checkVisibility() && (left < 0 || right > 360 || bottom > 740 || width < 24);
                  }).map((button) => button.id)""");
      assertThat(outside).isEmpty();
    } finally {
      green.resize(800, 600);
    }
  }

  private static double leftOverRightDb(Browser browser, int hz) {
    double[] levels = browser.levelsDb(hz);
    return Math.max(levels[0], levels[1]) > -35 ? levels[0] - levels[1] : 0;
  }

  private static JsonArray participants(String bridge) {
    return VENUE.product.api("GET", "/bridges/" + bridge + "/participants").array();
  }
}
