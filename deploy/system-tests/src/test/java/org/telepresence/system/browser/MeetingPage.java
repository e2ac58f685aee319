package org.telepresence.system.browser;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Wait;

/** Steps on the web client's meeting page, in any {@link Browser}. */
public final class MeetingPage {
  private MeetingPage() {}

  /** Follows a link to a bridge, types a name and a PIN, and waits for the camera's preview. */
  public static void prepare(Browser browser, String site, String bridge, String name, String pin) {
    browser.open(site + "?bridge=" + URLEncoder.encode(bridge, UTF_8));
    browser.fill("#name", name);
    browser.fill("#job-title", "");
    browser.fill("#pin", pin);
    Wait.until(
        "the camera to open or fail",
        () -> browser.texts("#preview-off").stream().noneMatch(text -> text.startsWith("Waiting")));
  }

  public static void join(Browser browser, Product product, String bridge, String name) {
    join(browser, product, bridge, name, "");
  }

  /** Returns when the page lists its own participant. */
  public static void join(
      Browser browser, Product product, String bridge, String name, String pin) {
    prepare(browser, product.url("/"), bridge, name, pin);
    enter(browser);
  }

  /** Presses Join on a prepared page. */
  public static void enter(Browser browser) {
    browser.click("#join");
    Wait.until(
        "the room or a refusal",
        () -> browser.isVisible("#people li") || browser.isVisible("#outcome"));
    if (browser.isVisible("#outcome")) {
      throw new AssertionError(
          "not joined: " + browser.texts("#outcome") + "\n" + browser.diagnosis());
    }
  }

  /** Presses Join on a prepared page, and times the first frame by the browser's own clock. */
  public static Duration timeToFirstPicture(Browser browser) {
    Object ms =
        browser.evaluate(
            "[probe.nextFrame('#picture'), document.querySelector('#join').click()][0]");
    return Duration.ofMillis(((Number) ms).longValue());
  }

  public static void awaitPeople(Browser browser, String... names) {
    Wait.until(
        "the page to list " + List.of(names),
        () -> {
          List<String> listed = browser.texts("#people .name");
          return listed.size() == names.length && Set.copyOf(listed).equals(Set.of(names));
        });
  }

  /** The selector of a participant's row in the list of people. */
  public static String row(Browser browser, String name) {
    browser.awaitText("#people .name", name);
    Object id =
        browser.evaluate(
            "[...document.querySelectorAll('#people .name')].find(e => e.textContent === %s).closest('li').dataset.id",
            name);
    return "#people li[data-id='" + id + "']";
  }
}
