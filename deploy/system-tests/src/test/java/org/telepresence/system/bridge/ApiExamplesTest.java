package org.telepresence.system.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.telepresence.system.av.Picture;
import org.telepresence.system.av.Recording;
import org.telepresence.system.peers.Baresip;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Program;
import org.telepresence.system.process.Setup;
import org.telepresence.system.process.Wait;

/** Runs every curl example of docs/api.md, as written and in order, and judges what it did. */
class ApiExamplesTest {
  private static final int CALLEE_HZ = 700;
  private static final int FILE_HZ = 1500;

  private final Deque<String> examples = new ArrayDeque<>();
  private final Map<String, String> variables = new HashMap<>();
  private final Path folder = Folders.temporary("curl");

  @Test
  void theExamplesRunAMeeting() throws IOException {
    String page = Files.readString(Folders.repository().resolve("docs/api.md"));
    int from = page.indexOf("```sh\n") + "```sh\n".length();
    examples.addAll(List.of(page.substring(from, page.indexOf("```", from)).split("\n\n")));
    String tone = "sine=frequency=" + FILE_HZ + ":duration=120:sample_rate=8000";
    Program.run("ffmpeg", "-f", "lavfi", "-i", tone, folder.resolve("welcome.wav").toString());
    Setup setup = Product.configure().set("play-folder", folder);

    try (Product product = setup.start();
        Baresip callee =
            Baresip.named("alice")
                .modules("opus", "vp8")
                .tone(CALLEE_HZ)
                .video(Color.GREEN)
                .start()) {
      variables.put("API", product.url("/api/v1"));
      variables.put("AUTH", "Authorization: Bearer " + Product.API_TOKEN);
      variables.put("CALLEE", callee.uri());
      assertThat(new JsonObject(run("Create a bridge")).getBoolean("has_pin")).isTrue();
      try (Program events = start("Follow its events");
          Phone listener =
              Phone.named("bob").tone(1100).header("TP-BridgePin: 0042").call(product, "4711")) {
        events.awaitLog(": connected");
        dialOut(events, callee, listener);
        runTheMeeting(product, events, listener);
        dismissEverybody(product, events, callee, listener);
      }
    }
    assertThat(examples).as("examples that were not run").isEmpty();
  }

  private void dialOut(Program events, Baresip callee, Phone listener) {
    String id = new JsonObject(run("Dial out")).getString("id");
    variables.put("ID", id);
    awaitEvent(events, "join", id);
    listener.awaitTones(CALLEE_HZ);
    callee.awaitTones(1100);

    JsonObject listed = new JsonArray(run("List the participants")).getJsonObject(1);
    assertThat(listed.getString("id")).isEqualTo(id);
    assertThat(listed.getInteger("level_db")).isGreaterThan(-30);
    assertThat(listed.getJsonObject("audio_stream").getString("codec")).isEqualTo("opus");
    assertThat(listed.getJsonObject("audio_stream").getInteger("packets_received")).isPositive();
  }

  private void runTheMeeting(Product product, Program events, Phone listener) {
    run("Change the layout, lock and record");
    awaitEvent(events, "recording", "4711.mp4");
    try (Phone late = Phone.named("eve").header("TP-BridgePin: 0042").open(product)) {
      assertThat(late.dial("4711").status()).isEqualTo(403);
    }

    String snapshot = next("Take a snapshot");
    Wait.until(
        "the callee in a snapshot",
        () -> {
          shell(snapshot).awaitSuccess(Wait.PATIENCE);
          return Picture.read(folder.resolve("snapshot.jpg")).shows(Color.GREEN);
        });

    run("Play a file");
    listener.awaitTones(FILE_HZ, CALLEE_HZ);
    run("Stop the file");
    listener.awaitNoTones(FILE_HZ);

    double beforeDb = listener.awaitTones(CALLEE_HZ).levelDb(CALLEE_HZ);
    run("Turn a participant down");
    listener.awaitSound(
        "6 dB less", heard -> Math.abs(beforeDb - 6 - heard.levelDb(CALLEE_HZ)) < 2);

    run("Mute a participant");
    awaitEvent(events, "mute", "\"muted\":true");
    listener.awaitSound("silence", heard -> heard.levelDb() < -60);
    assertThat(listener.audio().listen(Duration.ofMillis(500)).levelDb(CALLEE_HZ)).isLessThan(-60);
  }

  private void dismissEverybody(Product product, Program events, Baresip callee, Phone listener) {
    run("Eject a participant");
    awaitEvent(events, "leave", variables.get("ID"));
    callee.program().awaitLog("terminated");

    run("End the bridge");
    assertThat(listener.call().awaitRequest("BYE").header("Reason")).contains("bridge ended");
    awaitEvent(events, "recording", "stopped");
    assertThat(product.api("GET", "/bridges").array()).isEmpty();
    product.terminate();
    product.awaitExit();
    Path file = product.folder().resolve("recordings/4711.mp4");
    assertThat(Recording.read(file, 16_000, 1).hasTones(1100)).isTrue();
  }

  private static void awaitEvent(Program events, String type, String text) {
    String start = "data: {\"type\":\"" + type + "\"";
    Wait.until(
        "a " + type + " event with " + text,
        () -> events.log().lines().anyMatch(it -> it.startsWith(start) && it.contains(text)));
  }

  private String run(String title) {
    return start(title).awaitSuccess(Wait.PATIENCE);
  }

  private Program start(String title) {
    return shell(next(title));
  }

  private String next(String title) {
    String example = examples.remove();
    assertThat(example).startsWith("# " + title + "\n");
    return example;
  }

  private Program shell(String script) {
    return Program.start(folder, variables, List.of("sh", "-c", script));
  }
}
