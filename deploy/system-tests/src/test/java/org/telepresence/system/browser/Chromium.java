package org.telepresence.system.browser;

import com.sun.security.auth.module.UnixSystem;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.awt.Color;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.telepresence.system.av.Scene;
import org.telepresence.system.av.Sound;
import org.telepresence.system.av.TestCard;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Io;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Program;
import org.telepresence.system.process.Reply;
import org.telepresence.system.process.Wait;

/** Headless Chromium from the PATH, driven over the DevTools protocol. It resolves no real name. */
public final class Chromium extends Browser {
  /** Leads to loopback, but is not a secure context as {@code localhost} is. */
  public static final String PLAIN_HOST = "bridge.test";

  /** The ground of the screen that it shares. */
  public static final Color SCREEN = new Color(0, 135, 0);

  private static final List<String> FLAGS =
      List.of(
          "--headless",
          "--disable-gpu",
          "--disable-quic",
          "--no-first-run",
          "--no-proxy-server",
          "--disable-background-networking",
          "--disable-component-update",
          "--disable-component-extensions-with-background-pages",
          "--disable-extensions",
          "--disable-sync",
          "--disable-features=WebRtcHideLocalIpsWithMdns,MediaRouter,SpareRendererForSitePerProcess",
          "--host-resolver-rules=MAP %s %s, MAP * ~NOTFOUND, EXCLUDE %s"
              .formatted(PLAIN_HOST, Ports.LOOPBACK, Ports.LOOPBACK),
          "--allow-loopback-in-peer-connection",
          "--ignore-certificate-errors",
          "--disable-audio-output",
          "--use-fake-device-for-media-stream",
          "--use-fake-ui-for-media-stream");

  private final int port = Ports.free();
  private final Program program;
  private @Nullable RemoteControl tab;

  private Chromium(Scene camera, Sound microphone) {
    Path profile = Folders.temporary("chromium");
    List<String> command = new ArrayList<>(List.of("chromium"));
    command.addAll(FLAGS);
    if (new UnixSystem().getUid() == 0) {
      command.add("--no-sandbox");
    }
    command.add("--use-file-for-fake-video-capture=" + FakeDevices.camera(camera));
    command.add("--use-file-for-fake-audio-capture=" + FakeDevices.microphone(microphone));
    command.addAll(
        List.of("--remote-debugging-port=" + port, "--user-data-dir=" + profile, "about:blank"));
    // Not the profile itself: the path of a socket in there would be too long.
    program = Program.start(profile, Map.of("TMPDIR", profile.getParent().toString()), command);
  }

  /**
   * Starts one that sends a qvga {@link TestCard} at 15 fps and a tone. Returns without waiting.
   */
  public static Chromium start(Color card, int toneHz) {
    return start(new TestCard(card), Sound.tone(toneHz));
  }

  public static Chromium start(Scene camera, Sound microphone) {
    return new Chromium(camera, microphone);
  }

  @Override
  public void open(String url) {
    evaluate("window.isPrevious = true");
    JsonObject result = command("Page.navigate", JsonObject.of("url", url));
    if (result.containsKey("errorText")) {
      throw new AssertionError(url + " did not load: " + result);
    }
    JsonObject loaded =
        JsonObject.of("expression", "!window.isPrevious && document.readyState === 'complete'");
    Wait.until(
        url + " to load",
        () ->
            command("Runtime.evaluate", loaded).getJsonObject("result").getBoolean("value", false));
  }

  /** Runs a script before those of every page from now on, until the result is run. */
  public Runnable beforeEachPage(String script) {
    JsonObject added =
        command("Page.addScriptToEvaluateOnNewDocument", JsonObject.of("source", script));
    return () -> command("Page.removeScriptToEvaluateOnNewDocument", added);
  }

  /** Sets the size of the page; a narrow one is a phone's, with touch. */
  public void resize(int width, int height) {
    boolean phone = Math.min(width, height) < 480;
    command(
        "Emulation.setDeviceMetricsOverride",
        JsonObject.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", phone));
    command("Emulation.setTouchEmulationEnabled", JsonObject.of("enabled", phone));
  }

  /** Presses a key, given by its DOM name, such as "ArrowRight", "Tab" or "Enter". */
  public void press(String key) {
    sendKey(key, 0);
  }

  public void pressWithControl(String key) {
    sendKey(key, 2);
  }

  public void type(String text) {
    command("Input.insertText", JsonObject.of("text", text));
  }

  /** Drags a file from outside onto the page. */
  public void drop(Path file) {
    JsonObject data =
        JsonObject.of(
            "items",
            JsonArray.of(),
            "files",
            JsonArray.of(file.toString()),
            "dragOperationsMask",
            1);
    for (String step : List.of("dragEnter", "dragOver", "drop")) {
      command(
          "Input.dispatchDragEvent", JsonObject.of("type", step, "x", 200, "y", 200, "data", data));
    }
  }

  /** Keeps a PNG of the page under {@code target/screenshots}. */
  public void screenshot(String name) {
    byte[] png =
        Base64.getDecoder()
            .decode(command("Page.captureScreenshot", JsonObject.of()).getString("data"));
    Io.run(() -> Files.write(Folders.kept("screenshots/" + name + ".png"), png));
  }

  /** Sends any command of the DevTools protocol to the tab. */
  public JsonObject command(String method, JsonObject parameters) {
    if (tab == null) {
      program.awaitLog("DevTools listening");
      tab = new RemoteControl(Wait.found("Chromium's tab", this::tabAddress));
      command("Page.enable", JsonObject.of());
      command("Emulation.setFocusEmulationEnabled", JsonObject.of("enabled", true));
      beforeEachPage(PROBE);
    }
    return tab.call(method, parameters);
  }

  @Override
  String evaluateText(String expression) {
    JsonObject result =
        command(
            "Runtime.evaluate",
            JsonObject.of("expression", expression, "awaitPromise", true, "userGesture", true));
    if (result.containsKey("exceptionDetails")) {
      throw new AssertionError(expression + " threw " + result.getJsonObject("result"));
    }
    return result.getJsonObject("result").getString("value");
  }

  @Override
  public void close() {
    if (tab != null) {
      tab.close();
    }
    program.close();
  }

  private Optional<String> tabAddress() {
    return Reply.get("http://%s:%d/json/list".formatted(Ports.LOOPBACK, port)).array().stream()
        .map(JsonObject.class::cast)
        .filter(target -> target.getString("type").equals("page"))
        .map(target -> target.getString("webSocketDebuggerUrl"))
        .findFirst();
  }

  private void sendKey(String key, int modifiers) {
    JsonObject event =
        JsonObject.of(
            "key",
            key,
            "modifiers",
            modifiers,
            "windowsVirtualKeyCode",
            Map.of("Tab", 9, "Enter", 13, "Escape", 27).getOrDefault(key, 0));
    command(
        "Input.dispatchKeyEvent",
        event.copy().put("type", "keyDown").put("text", key.equals("Enter") ? "\r" : ""));
    command("Input.dispatchKeyEvent", event.put("type", "keyUp"));
  }
}
