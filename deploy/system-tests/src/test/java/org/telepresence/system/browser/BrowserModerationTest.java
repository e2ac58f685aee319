package org.telepresence.system.browser;

import static java.awt.Color.BLUE;
import static java.awt.Color.GREEN;
import static java.awt.Color.RED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.telepresence.system.browser.Venue.GREEN_HZ;
import static org.telepresence.system.browser.Venue.PHONE_HZ;
import static org.telepresence.system.browser.Venue.RED_HZ;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Product;

/** Running a meeting from the meeting page and from the operator's page. */
class BrowserModerationTest {
  @RegisterExtension
  static final Venue VENUE =
      new Venue(
          setup ->
              setup
                  .section("bridge", "id = 1", "pin-code = 1111", "moderator-pin = 9999")
                  .section("bridge", "id = 2", "pin-code = 1111", "moderator-pin = 9999"));

  private final Product product = VENUE.product;
  private final Chromium red = VENUE.red;
  private final Chromium green = VENUE.green;

  @Test
  void aModeratorMutesAndEjectsAGuestWhoMayDoNeither() {
    MeetingPage.join(red, product, "1", "Chair", "9999");
    MeetingPage.join(green, product, "1", "Guest", "1111");
    String guest = MeetingPage.row(red, "Guest");
    red.awaitTones(GREEN_HZ);
    assertThat(green.texts("#moderation, #people button")).isEmpty();

    // The guest presses the hidden buttons, which send the same INFO as the moderator's.
    String chair = MeetingPage.row(green, "Chair");
    green.evaluate(
        "probe.sockets.at(-1).addEventListener('message', (e) => (window.received = (window.received ?? '') + e.data))");
    green.evaluate("document.querySelector(%s).click()", chair + " [data-action=mute]");
    green.evaluate("document.querySelector(%s).click()", chair + " [data-action=eject]");
    green.click("dialog [data-action=confirm]");
    green.awaitText("dialog .problem", "refused");
    assertThat(green.evaluate("received.match(/^SIP.2.0 403/gm)?.length")).isEqualTo(2);
    green.press("Escape");
    green.awaitTones(RED_HZ);

    red.click(guest + " [data-action=mute]");
    red.awaitSound(new int[0], new int[] {GREEN_HZ});
    green.awaitText("#toasts", "A moderator muted you");
    green.awaitText("#mute", "Unmute");
    green.click("#mute");
    red.awaitTones(GREEN_HZ);

    red.click(guest + " [data-action=eject]");
    confirm();
    green.awaitText("#outcome", "You were removed");
    MeetingPage.awaitPeople(red, "Chair");
  }

  @Test
  void everybodySeesTheLayoutTheRecordingAndTheLock() {
    MeetingPage.join(red, product, "2", "Chair", "9999");
    MeetingPage.join(green, product, "2", "Guest", "1111");
    green.awaitColors(RED, GREEN);

    red.click(MeetingPage.row(red, "Guest") + " [data-action=pin]");
    red.click("#layouts [value=single]");
    red.awaitPicture(
        "the guest alone", picture -> picture.share(GREEN) > 0.5 && !picture.shows(RED));

    red.click("#record");
    green.awaitVisible("#recording");
    green.awaitText("#toasts", "being recorded");
    red.awaitText("#record", "Stop recording");
    red.click("#record");
    green.awaitGone("#recording");

    red.click("#lock");
    green.awaitVisible("#locked");
    green.click("#leave");
    green.click("#join");
    green.awaitText("#outcome", "This meeting is locked");
  }

  @Test
  void anOperatorNeedsTheTokenAndThenRunsABridge() {
    red.open(product.url("/operator"));
    signIn("wrong");
    red.awaitText("#problem", "token");
    assertThat(red.isVisible("#console")).isFalse();
    signIn(Product.API_TOKEN);
    red.awaitText("#nodes", "media");

    red.click("#new-bridge");
    red.fill("dialog [name=id]", "made");
    red.fill("dialog [name=pin]", "77");
    confirm();
    String card = "article[data-id=made] ";
    red.awaitVisible(card);

    String name = "<b>Desk</b>";
    try (Phone desk =
            Phone.named("desk")
                .displayName(name)
                .header("TP-BridgePin: 77")
                .tone(PHONE_HZ)
                .video(VideoCodec.VP8, BLUE)
                .call(product, "made");
        Phone called = Phone.named("called").open(product)) {
      red.awaitText(card + ".title", "1 caller");
      red.evaluate("document.querySelector(%s).scrollIntoView()", card);
      red.awaitPicture(card + "img", "the desk's card", picture -> picture.shows(BLUE));
      red.awaitText(card + "tbody bdi", name);
      red.awaitText(card + "tbody td", "vp8");

      red.click(card + "[data-action=dial]");
      red.fill("dialog [name=uri]", called.agent().contact());
      red.click("dialog [data-action=confirm]");
      called.answer();
      red.awaitGone("dialog");
      called.awaitTones(PHONE_HZ);

      String row = card + "tr[data-id='" + desk.participantId() + "'] ";
      red.click(row + "[data-action=adjust]");
      red.fill("dialog [name=volume]", "25");
      confirm();
      called.awaitSound(
          "the desk 12 dB lower", sound -> Math.abs(sound.levelDb(PHONE_HZ) + 26) < 2);
      red.click(row + "[data-action=mute]");
      called.awaitNoTones(PHONE_HZ);

      red.click(row + "[data-action=eject]");
      confirm();
      desk.call().awaitRequest("BYE");
      red.click(card + "[data-action=end]");
      confirm();
      called.call().awaitRequest("BYE");
      red.awaitGone(card);
    }
  }

  private void confirm() {
    red.click("dialog [data-action=confirm]");
    red.awaitGone("dialog");
  }

  private void signIn(String token) {
    red.fill("#token", token);
    red.click("#sign-in button");
  }
}
