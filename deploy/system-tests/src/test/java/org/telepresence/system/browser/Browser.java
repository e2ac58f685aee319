package org.telepresence.system.browser;

import io.vertx.core.json.Json;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.awt.Color;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.telepresence.system.av.Picture;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Io;
import org.telepresence.system.process.Wait;

/**
 * One browser process with one tab. Every page gets {@code probe} (see {@code probe.js}), and plays
 * the meeting in the elements {@code #picture} and {@code #sound}.
 */
public abstract class Browser implements AutoCloseable {
  static final Path WEB = Folders.repository().resolve("signaling-service/src/main/web");
  static final String PROBE = Io.get(() -> Files.readString(WEB.resolve("test/browser/probe.js")));

  /** Tones are sent at -14 dBFS. */
  private static final double HEARD_DB = -30;

  private static final double UNHEARD_DB = -54;

  /** Reading a frame or a spectrum costs the browser, so it is not asked at every poll. */
  private static final Duration LOOK_INTERVAL = Duration.ofMillis(60);

  /** Loads a page and returns when its scripts have run. */
  public abstract void open(String url);

  /** Evaluates an expression as if the user had acted, and awaits the string that it promises. */
  abstract String evaluateText(String expression);

  @Override
  public abstract void close();

  /** The awaited value of an expression, as JSON; each {@code %s} stands for one argument. */
  public Object evaluate(String expression, Object... arguments) {
    Object[] literals = Arrays.stream(arguments).map(Json::encode).toArray();
    String script = literals.length == 0 ? expression : String.format(expression, literals);
    return Json.decodeValue(
        evaluateText("(async () => JSON.stringify(await (" + script + ") ?? null))()"));
  }

  public boolean isVisible(String selector) {
    return Boolean.TRUE.equals(evaluate("document.querySelector(%s)?.checkVisibility()", selector));
  }

  public void awaitVisible(String selector) {
    Wait.until(selector + " to be shown", () -> isVisible(selector));
  }

  public void awaitGone(String selector) {
    Wait.until(selector + " to go", () -> !isVisible(selector));
  }

  /** The text of each visible element that matches. */
  public List<String> texts(String selector) {
    Object all =
        evaluate(
            "[...document.querySelectorAll(%s)].filter(e => e.checkVisibility()).map(e => e.textContent)",
            selector);
    return ((JsonArray) all).stream().map(String.class::cast).toList();
  }

  public void awaitText(String selector, String part) {
    if (!Wait.atMost(
        Wait.PATIENCE, () -> texts(selector).stream().anyMatch(text -> text.contains(part)))) {
      throw new AssertionError(selector + " never said '" + part + "' but " + texts(selector));
    }
  }

  public void click(String selector) {
    awaitVisible(selector);
    evaluate("document.querySelector(%s).click()", selector);
  }

  public void fill(String selector, String text) {
    awaitVisible(selector);
    evaluate(
        "Object.assign(document.querySelector(%s), {value: %s}).dispatchEvent(new Event('input'))",
        selector, text);
  }

  /** What a video element or an image shows now. */
  public Optional<Picture> picture(String selector) {
    return Optional.ofNullable((String) evaluate("probe.picture(%s)", selector))
        .map(png -> Picture.read(Base64.getDecoder().decode(png)));
  }

  public Picture awaitColors(Color... colors) {
    return awaitPicture(Arrays.toString(colors), picture -> picture.shows(colors));
  }

  public Picture awaitPicture(String what, Predicate<Picture> wanted) {
    return awaitPicture("#picture", what, wanted);
  }

  /** On failure the last picture is saved. */
  public Picture awaitPicture(String selector, String what, Predicate<Picture> wanted) {
    AtomicReference<Optional<Picture>> last = new AtomicReference<>(Optional.empty());
    if (looksUntil(
        () -> picture(selector),
        seen -> {
          last.set(seen);
          return seen.filter(wanted).isPresent();
        })) {
      return last.get().orElseThrow();
    }
    Path file = Folders.kept("failures/browser-" + System.nanoTime() + ".png");
    last.get().ifPresent(picture -> picture.save(file));
    throw new AssertionError(
        "never saw "
            + what
            + " but "
            + (last.get().isPresent() ? file : "no picture")
            + "\n"
            + diagnosis());
  }

  /** The level of a tone in dBFS, in the left and the right channel, over the last 170 ms. */
  public double[] levelsDb(int hz) {
    return levelsDb(new int[] {hz})[0];
  }

  public void awaitTones(int... heard) {
    awaitSound(heard, new int[0]);
  }

  /** Waits for a moment in which some tones are heard and others are 40 dB below their level. */
  public void awaitSound(int[] heard, int[] unheard) {
    int[] all = IntStream.concat(Arrays.stream(heard), Arrays.stream(unheard)).toArray();
    Predicate<double[][]> wanted =
        levels ->
            IntStream.range(0, all.length)
                .allMatch(
                    i -> {
                      double louder = Math.max(levels[i][0], levels[i][1]);
                      return i < heard.length ? louder > HEARD_DB : louder < UNHEARD_DB;
                    });
    if (!looksUntil(() -> levelsDb(all), wanted)) {
      throw new AssertionError(
          "wanted %s Hz without %s Hz, but their levels are %s\n%s"
              .formatted(
                  Arrays.toString(heard),
                  Arrays.toString(unheard),
                  Arrays.deepToString(levelsDb(all)),
                  diagnosis()));
    }
  }

  /**
   * The entries of one type, such as "inbound-rtp", in the latest connection's {@code getStats}.
   */
  public List<JsonObject> statistics(String type) {
    return ((JsonArray) evaluate("probe.statistics()"))
        .stream()
            .map(JsonObject.class::cast)
            .filter(entry -> entry.getString("type").equals(type))
            .toList();
  }

  /** Uncaught errors and breaches of the Content-Security-Policy since the page was loaded. */
  public JsonArray faults() {
    return (JsonArray) evaluate("probe.faults");
  }

  /** What helps to find out why media does not arrive. */
  String diagnosis() {
    return String.valueOf(evaluate("probe.diagnosis()"));
  }

  double[][] levelsDb(int[] tones) {
    return ((JsonArray) evaluate("probe.levels('#sound', %s)", (Object) tones))
        .stream()
            .map(JsonArray.class::cast)
            .map(pair -> new double[] {pair.getDouble(0), pair.getDouble(1)})
            .toArray(double[][]::new);
  }

  private static <T> boolean looksUntil(Supplier<T> look, Predicate<T> wanted) {
    return Wait.atMost(
        Wait.PATIENCE,
        () -> {
          boolean found = wanted.test(look.get());
          if (!found) {
            Wait.pass(LOOK_INTERVAL);
          }
          return found;
        });
  }
}
