package org.telepresence.system.slides;

import static org.assertj.core.api.Assertions.assertThat;
import static org.telepresence.system.slides.Sharing.awaitPage;
import static org.telepresence.system.slides.Sharing.awaitState;
import static org.telepresence.system.slides.Sharing.turnTo;

import java.awt.Color;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.telepresence.system.av.Recording;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Cluster;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Setup;
import org.telepresence.system.process.Wait;

/** Five processes that share no folder, of which a media and a presentation node are killed. */
class SlidesInAClusterTest {
  private static final String UPLOAD = "presentations/10/alice/talk.tif";
  private static final String RECORDING = "recordings/10.mp4";

  @Test
  void slidesAndRecordingOutliveTheirNodes() throws IOException {
    try (Cluster cluster = new Cluster()) {
      Function<String, Setup> node =
          role ->
              cluster
                  .node(role)
                  .set("presentation-sharing-enabled", "yes")
                  .set("presentation-sharing-app", "none")
                  .set("record", "yes");
      List<Product> nodes =
          cluster.start(
              List.of("signaling", "media", "media", "presentation", "presentation").stream()
                  .map(node)
                  .toArray(Setup[]::new));
      Product signaling = nodes.get(0);
      Wait.until(
          "both media nodes",
          () -> signaling.api("GET", "/nodes").text().split("\"load\"", -1).length == 3);
      try (Phone alice =
          Phone.named("alice").tone(440).video(VideoCodec.VP8, Color.RED).call(signaling, "10")) {
        alice.awaitColors(Color.RED);
        Sharing.share(signaling, alice, "talk.tif", Sharing.tiff());
        turnTo(alice, 1);
        awaitPage(alice, 1);

        Product first = holder(nodes, RECORDING);
        first.kill();
        alice.call().awaitRequest("INVITE");
        Product second = holder(nodes.stream().filter(it -> !it.equals(first)).toList(), RECORDING);
        Wait.until(
            "the slide to be sent again",
            () ->
                alice.call().infos(Sharing.STATE).stream()
                        .filter(it -> it.getInteger("page_index") == 1)
                        .count()
                    == 2);
        awaitPage(alice, 1);

        holder(nodes, UPLOAD).kill();
        assertThat(awaitState(alice, "talk.tif", "error").getString("reason")).contains("lost");
        assertThat(turnTo(alice, 2)).isEqualTo(409);
        awaitPage(alice, 1);

        Sharing.share(signaling, alice, "again.tif", Sharing.tiff());
        awaitPage(alice, 0);
        Path recording = second.folder().resolve(RECORDING);
        Wait.until("the new recording to grow", () -> recording.toFile().length() > 30_000);
        second.kill();
        assertThat(Recording.read(recording, 16_000, 1).hasTones(440)).isTrue();
      }
    }
  }

  private static Product holder(List<Product> nodes, String file) {
    return Wait.found(
        "a node with " + file,
        () -> nodes.stream().filter(it -> Files.exists(it.folder().resolve(file))).findFirst());
  }
}
