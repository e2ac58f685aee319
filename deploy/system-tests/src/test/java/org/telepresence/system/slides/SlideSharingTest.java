package org.telepresence.system.slides;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.telepresence.system.slides.Sharing.awaitNoPage;
import static org.telepresence.system.slides.Sharing.awaitPage;
import static org.telepresence.system.slides.Sharing.awaitState;
import static org.telepresence.system.slides.Sharing.share;
import static org.telepresence.system.slides.Sharing.turnTo;
import static org.telepresence.system.slides.Sharing.upload;
import static org.telepresence.system.slides.Uploader.announcement;

import io.vertx.core.json.JsonObject;
import java.awt.Color;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.phone.PhoneSetup;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Wait;

/** Slides on one product with real LibreOffice. Each test has a bridge of its own. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SlideSharingTest {
  private static Product product;

  @BeforeAll
  static void start() {
    product =
        Product.configure()
            .set("presentation-sharing-enabled", "yes")
            .set("presentation-sharing-max-size", 1)
            .section("bridge", "id = 20", "pin-code = 0123", "moderator-pin = 9999")
            .section("bridge", "id = 60", "video-mixed-size = 720p", "video-fps = 5")
            .start();
    Wait.until(
        "LibreOffice", Duration.ofMinutes(3), () -> product.log().contains("LibreOffice is ready"));
  }

  @AfterAll
  static void stop() {
    product.close();
  }

  @Test
  void aPptUploadedTheLegacyWayIsSeenOnAnotherCodec() throws IOException {
    String name = "Résumé 第1.ppt";
    try (Phone alice = camera("alice").call(product, "10");
        Phone bob = Phone.named("bob").video(VideoCodec.H264, Color.BLUE).call(product, "10");
        Uploader uploader = new Uploader(product);
        InputStream deck = getClass().getResourceAsStream("/slides/colours.ppt")) {
      bob.awaitColors(Color.RED);
      assertThat(uploader.announce(announcement("alice", name)).status()).isEqualTo(200);
      assertThat(uploader.file(deck.readAllBytes()).status()).isEqualTo(200);
      JsonObject exported = awaitState(alice, name, "exported");
      assertThat(exported.getMap())
          .containsOnlyKeys("action", "id", "name", "state", "page_index", "page_count")
          .containsAllEntriesOf(Map.of("page_index", 0, "page_count", 3));
      assertThat(alice.call().infos(Sharing.STATE))
          .extracting(state -> state.getString("state"))
          .containsExactly("opening", "opened", "exported");
      awaitPage(bob, 0);
      Path folder = product.folder().resolve("presentations/10");
      assertThat(folder.resolve("alice")).isNotEmptyDirectory();

      alice.call().info("{\"action\":\"req_presentation_goto\",\"page_index\":1,\"id\":77}");
      JsonObject turned = alice.call().awaitInfo(Sharing.STATE, it -> it.getLong("id") == 77);
      assertThat(turned.getInteger("page_index")).isEqualTo(1);
      assertThat(awaitPage(bob, 1).shows(Color.RED, Color.BLUE)).as("the people").isTrue();
      try (Phone late = camera("late").call(product, "10")) {
        awaitPage(late, 1);
      }

      alice.call().bye();
      awaitNoPage(bob);
      Wait.until("the files to go", () -> !Files.exists(folder));
    }
  }

  @Test
  void onlyTheSharerOrAModeratorIsInControl() throws IOException {
    try (Phone sharer = camera("sharer").header("TP-BridgePin: 0123").call(product, "20");
        Phone guest = camera("guest").header("TP-BridgePin: 0123").call(product, "20");
        Phone chair = Phone.named("chair").header("TP-BridgePin: 9999").call(product, "20");
        Uploader uploader = new Uploader(product)) {
      guest.awaitColors(Color.RED);
      JsonObject second = announcement("guest", "b.tif").put("bridge_id", 20);
      assertThat(uploader.announce(second).status()).isEqualTo(403);
      assertThat(uploader.announce(second.put("bridge_pin", "123")).status()).isEqualTo(403);
      assertThat(turnTo(sharer, 0)).isEqualTo(404);

      share(product, sharer, "a.tif", Sharing.tiff());
      assertThat(uploader.announce(second.put("bridge_pin", "0123")).status()).isEqualTo(409);
      assertThat(upload(product, guest, "b.tif", Sharing.tiff()).status()).isEqualTo(409);
      assertThat(List.of(turnTo(guest, 1), Sharing.close(guest))).containsOnly(403);
      assertThat(List.of(turnTo(sharer, 3), turnTo(sharer, -1), turnTo(sharer, "1")))
          .containsOnly(400);

      assertThat(turnTo(chair, 2)).isEqualTo(200);
      awaitPage(guest, 2);
      assertThat(Sharing.close(chair)).isEqualTo(200);
      awaitState(sharer, "a.tif", "closed");
      awaitNoPage(guest);

      assertThat(uploader.announce(second).status()).isEqualTo(200);
      assertThat(uploader.post("/any/path", "application/file", Sharing.tiff()).status())
          .isEqualTo(200);
      awaitPage(sharer, 0);
    }
  }

  @Test
  void requestsThatAreNotUploadsOfAVideoCallerAreRefused() throws IOException {
    try (Phone voice = Phone.named("voice").call(product, "30");
        Phone video = camera("video").call(product, "30");
        Uploader uploader = new Uploader(product);
        Uploader other = new Uploader(product)) {
      video.awaitColors(Color.RED);
      byte[] bytes = Sharing.tiff();
      assertThat(uploader.announce(announcement("nobody", "a")).status()).isEqualTo(404);
      assertThat(uploader.announce(announcement("voice", "a")).status()).isEqualTo(404);
      assertThat(upload(product, voice, "a", bytes).status()).isEqualTo(404);
      assertThat(uploader.announce(announcement("video", "a").put("bridge_id", "31")).status())
          .isEqualTo(404);
      assertThat(uploader.announce(announcement("video", "")).body()).contains("name: missing");
      assertThat(uploader.announce(announcement("video", "a".repeat(9000))).status())
          .isEqualTo(413);
      assertThat(uploader.post("/", "text/plain", bytes).status()).isEqualTo(415);
      assertThat(uploader.form("guess", "file", "a", bytes).status()).isEqualTo(401);
      assertThat(uploader.form(Sharing.token(video), "other", "a", bytes).status()).isEqualTo(400);

      assertThat(uploader.announce(announcement("video", "a")).status()).isEqualTo(200);
      Uploader.Answer stranger = other.file(bytes);
      assertThat(stranger.status()).isEqualTo(400);
      assertThat(stranger.headers()).containsEntry("Access-Control-Allow-Origin", "*");

      other.start("OPTIONS /presentation", "Access-Control-Request-Method: POST");
      Map<String, String> preflight = other.answer().headers();
      assertThat(preflight).containsEntry("Access-Control-Allow-Origin", "*");
      assertThat(preflight.get("Access-Control-Allow-Headers")).contains("Authorization");
    }
  }

  @Test
  void aBadFileEndsInAnErrorAndTheCallGoesOn() throws IOException {
    try (Phone carol = camera("carol").call(product, "40")) {
      carol.awaitColors(Color.RED);
      assertThat(upload(product, carol, "empty.ppt", new byte[0]).status()).isEqualTo(200);
      assertError(carol, "empty.ppt", "empty");
      assertThat(upload(product, carol, "bad.pptx", "PK\3\4".getBytes(UTF_8)).status())
          .isEqualTo(200);
      assertError(carol, "bad.pptx", "damaged");
      assertThat(upload(product, carol, "big.pdf", new byte[2 << 20]).status()).isEqualTo(413);
      assertError(carol, "big.pdf", "larger than 1 MB");

      try (Uploader uploader = new Uploader(product)) {
        uploader.announce(announcement("carol", "unsized.pdf"));
        uploader.start("POST /", "Content-Type: application/file", "Transfer-Encoding: chunked");
        uploader.sendChunk(new byte[2 << 20]);
        uploader.sendChunk(new byte[0]);
        assertThat(uploader.answer().status()).isEqualTo(413);
        assertError(carol, "unsized.pdf", "larger than 1 MB");

        uploader.announce(announcement("carol", "cut.pdf"));
        uploader.start(
            "POST /",
            "Content-Type: application/file",
            "Content-Length: 9",
            "Expect: 100-continue");
        assertThat(uploader.answer().status()).isEqualTo(100);
        awaitState(carol, "cut.pdf", "opening");
      }
      assertError(carol, "cut.pdf", "broken off");
      Wait.until("no files", () -> !Files.exists(product.folder().resolve("presentations/40")));

      share(product, carol, "good.tif", Sharing.tiff());
      awaitPage(carol, 0);
    }
  }

  @Test
  void eachSampleDeckHasItsPageCount() throws IOException {
    Path samples = Folders.repository().resolve("../shared/samples/slides");
    assumeTrue(Files.isDirectory(samples), "the sample decks are not beside the checkout");
    Map<String, Integer> decks =
        Map.of(
            "SampleShow.ppt", 2,
            "SampleShow.pptx", 2,
            "layouts.pptx", 10,
            "with_japanese.pptx", 1,
            "Presentation1.odp", 10);
    try (Phone dave = camera("dave").call(product, "60")) {
      for (String name : decks.keySet()) {
        dave.awaitPicture("no slide", picture -> picture.share(Color.RED) > 0.2);
        JsonObject state = share(product, dave, name, Files.readAllBytes(samples.resolve(name)));
        assertThat(state.getInteger("page_count")).as(name).isEqualTo(decks.get(name));
        dave.awaitPicture(name, picture -> picture.share(Color.RED) < 0.1)
            .save(Folders.kept("slides-" + name + ".png"));
        Sharing.close(dave);
      }
    }
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void noChildOutlivesAKilledService() {
    List<ProcessHandle> children =
        ProcessHandle.of(product.program().pid()).orElseThrow().descendants().toList();
    assertThat(children)
        .extracting(child -> child.info().command().orElse(""))
        .anyMatch(command -> command.endsWith("soffice.bin"))
        .anyMatch(command -> command.endsWith("java"));
    product.kill();
    // A process that has ended but is not yet reaped has no command.
    Wait.until(
        "the children to end",
        () -> children.stream().allMatch(child -> child.info().command().isEmpty()));
  }

  private static PhoneSetup camera(String user) {
    return Phone.named(user).video(VideoCodec.VP8, Color.RED);
  }

  private static void assertError(Phone sharer, String name, String reason) {
    assertThat(awaitState(sharer, name, "error").getString("reason")).contains(reason);
  }
}
