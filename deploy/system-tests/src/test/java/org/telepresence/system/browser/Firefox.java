package org.telepresence.system.browser;

import io.vertx.core.json.Json;
import io.vertx.core.json.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.telepresence.system.av.Recording;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Io;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Program;

/**
 * Headless Firefox ESR from the PATH, driven over WebDriver BiDi. It resolves no name. Its fake
 * camera shows one flat colour that changes all the time.
 */
final class Firefox extends Browser {
  static final int TONE_HZ = 1000;

  private static final Map<String, Object> PREFERENCES =
      Map.ofEntries(
          Map.entry("media.navigator.streams.fake", true),
          Map.entry("media.navigator.audio.fake_frequency", TONE_HZ),
          Map.entry("media.navigator.permission.disabled", true),
          // Without a lasting permission, ICE uses only the address of the default route.
          Map.entry("permissions.default.camera", 1),
          Map.entry("permissions.default.microphone", 1),
          Map.entry("media.peerconnection.ice.force_interface", "lo"),
          Map.entry("media.peerconnection.ice.loopback", true),
          Map.entry("media.peerconnection.ice.obfuscate_host_addresses", false),
          Map.entry("media.gmp-manager.updateEnabled", false),
          Map.entry("network.dns.disabled", true),
          Map.entry("network.proxy.type", 0),
          Map.entry("services.settings.server", "data:,#remote-settings-dummy/v1"),
          Map.entry("network.manage-offline-status", false),
          Map.entry("network.captive-portal-service.enabled", false),
          Map.entry("network.connectivity-service.enabled", false),
          Map.entry("dom.ipc.processPrelaunch.enabled", false));

  private final Program program;
  private final RemoteControl remote;
  private final String tab;

  Firefox() {
    Path profile = Folders.temporary("firefox");
    String preferences =
        PREFERENCES.entrySet().stream()
            .map(
                each ->
                    "user_pref(\"%s\", %s);\n"
                        .formatted(each.getKey(), Json.encode(each.getValue())))
            .collect(Collectors.joining());
    Io.run(() -> Files.writeString(profile.resolve("user.js"), preferences));
    int port = Ports.free();
    program =
        Program.start(
            profile,
            Map.of(
                "HOME",
                profile.toString(),
                "TMPDIR",
                profile.toString(),
                "MOZ_REMOTE_SETTINGS_DEVTOOLS",
                "1"),
            List.of(
                "firefox-esr",
                "--headless",
                "--no-remote",
                "--profile",
                profile.toString(),
                "--remote-debugging-port",
                String.valueOf(port)));
    program.awaitLog("WebDriver BiDi listening");
    remote = new RemoteControl("ws://%s:%d/session".formatted(Ports.LOOPBACK, port));
    remote.call("session.new", JsonObject.of("capabilities", JsonObject.of()));
    tab = remote.call("browsingContext.create", JsonObject.of("type", "tab")).getString("context");
    remote.call(
        "script.addPreloadScript", JsonObject.of("functionDeclaration", "() => {" + PROBE + "}"));
  }

  @Override
  public void open(String url) {
    remote.call(
        "browsingContext.navigate", JsonObject.of("context", tab, "url", url, "wait", "complete"));
  }

  @Override
  String evaluateText(String expression) {
    JsonObject outcome =
        remote.call(
            "script.evaluate",
            JsonObject.of(
                "expression",
                expression,
                "target",
                JsonObject.of("context", tab),
                "awaitPromise",
                true,
                "userActivation",
                true));
    if (outcome.containsKey("exceptionDetails")) {
      throw new AssertionError(expression + " threw " + outcome);
    }
    return outcome.getJsonObject("result").getString("value");
  }

  /** Without a sound card Firefox runs no AudioContext, but it does record. */
  @Override
  double[][] levelsDb(int[] tones) {
    byte[] ogg = Base64.getDecoder().decode((String) evaluate("probe.record('#sound', 600)"));
    Path file = Io.get(() -> Files.write(program.folder().resolve("heard.ogg"), ogg));
    Recording heard = Recording.read(file, 48_000, 1);
    return Arrays.stream(tones)
        .mapToDouble(heard::levelDb)
        .mapToObj(db -> new double[] {db, db})
        .toArray(double[][]::new);
  }

  @Override
  public void close() {
    remote.close();
    program.close();
  }
}
