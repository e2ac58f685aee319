package org.telepresence.system.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.telepresence.system.av.AudioCodec;
import org.telepresence.system.av.Picture;
import org.telepresence.system.av.Recording;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Program;
import org.telepresence.system.process.Setup;
import org.telepresence.system.process.Wait;

/** Recording and playback on the running product. A bridge is named after its container. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class RecordingTest {
  private static final List<String> CONTAINERS = List.of("mp4", "mkv", "webm", "avi");
  private static Path playFolder;
  private static Product product;

  @BeforeAll
  static void start() {
    playFolder = Folders.temporary("play");
    Setup setup = Product.configure().set("play-folder", playFolder).set("record-folder", "kept");
    for (String container : CONTAINERS) {
      setup.section(
          "bridge", "id = " + container, "record = yes", "record-file-ext = " + container);
    }
    product = setup.start();
  }

  @AfterAll
  static void stop() {
    product.close();
  }

  @Test
  void eachContainerHoldsAllVoicesAndACameraThatCameLater() {
    for (String container : CONTAINERS) {
      Path file = product.folder().resolve("kept/" + container + "." + container);
      try (Phone voice = Phone.named("voice").tone(440).call(product, container)) {
        Wait.until("the file", () -> Files.exists(file));
        try (Phone camera =
            Phone.named("camera")
                .audio(AudioCodec.OPUS)
                .tone(700)
                .video(VideoCodec.VP8, Color.RED)
                .call(product, container)) {
          camera.awaitColors(Color.RED);
          voice.awaitTones(700);
          Wait.pass(Duration.ofSeconds(1));
          product.api("PATCH", "/bridges/" + container, "{\"recording\":false}");
          product.program().awaitLog("Closed the recording " + file.getFileName());
        }
      }
      assertThat(complaints(file)).as(container).isEmpty();
      assertThat(Recording.read(file, 16_000, 1).hasTones(440, 700)).as(container).isTrue();
      assertThat(lastPicture(file).shows(Color.RED)).as(container).isTrue();
    }
  }

  @Test
  void aFileIsPlayedIntoTheBridge() {
    Program.run(
        "ffmpeg",
        "-f",
        "lavfi",
        "-i",
        "color=0x00ff00:s=160x120:r=5:d=120",
        "-f",
        "lavfi",
        "-i",
        "sine=f=900:r=8000:d=120,volume=2",
        "-preset",
        "ultrafast",
        "-c:a",
        "pcm_s16le",
        playFolder.resolve("film.mkv").toString());
    try (Phone phone = Phone.named("viewer").video(VideoCodec.VP8, Color.RED).call(product, "10")) {
      assertThat(play("../film.mkv")).isEqualTo(400);
      assertThat(play("absent.mkv")).isEqualTo(404);
      assertThat(play("film.mkv")).isBetween(200, 204);
      phone.awaitTones(900);
      phone.awaitColors(Color.GREEN, Color.RED);
      product.api("DELETE", "/bridges/10/playback");
      phone.awaitNoTones(900);
      phone.awaitPicture("no film", picture -> !picture.shows(Color.GREEN));
    }
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void afterAKillEachAudioOnlyBridgesFileLacksAtMostTwoSeconds() {
    List<Phone> phones = new ArrayList<>();
    List<Path> files = new ArrayList<>();
    List<Long> startsNs = new ArrayList<>();
    try {
      for (String container : CONTAINERS) {
        boolean second =
            Files.exists(product.folder().resolve("kept/" + container + "." + container));
        String name = container + (second ? "-2." : ".") + container;
        phones.add(Phone.named("voice").tone(440).call(product, container));
        product.api("PATCH", "/bridges/" + container, "{\"recording\":true}");
        product.program().awaitLog("kept/" + name);
        startsNs.add(System.nanoTime());
        files.add(product.folder().resolve("kept/" + name));
      }
      Wait.pass(Duration.ofSeconds(4));
      long killNs = System.nanoTime();
      product.kill();
      for (int i = 0; i < files.size(); i++) {
        Recording sound = Recording.read(files.get(i), 16_000, 1);
        Duration lacking = Duration.ofNanos(killNs - startsNs.get(i)).minus(sound.duration());
        System.out.println(files.get(i).getFileName() + " lacks " + lacking.toMillis() + " ms");
        assertThat(lacking).isLessThan(Duration.ofSeconds(2));
        assertThat(sound.hasTones(440)).isTrue();
        assertThat(complaints(files.get(i))).isEmpty();
      }
    } finally {
      phones.forEach(Phone::vanish);
    }
  }

  private static int play(String file) {
    return product.api("PUT", "/bridges/10/playback", "{\"file\":\"" + file + "\"}").status();
  }

  private static String complaints(Path file) {
    String name = file.toString();
    return Program.run("ffprobe", "-v", "error", name)
        + Program.run("ffmpeg", "-v", "error", "-i", name, "-f", "null", "-");
  }

  private static Picture lastPicture(Path file) {
    Path png = Folders.kept("recorded-" + file.getFileName() + ".png");
    Program.run(
        "ffmpeg", "-y", "-sseof", "-0.3", "-i", file.toString(), "-update", "1", png.toString());
    return Picture.read(png);
  }
}
