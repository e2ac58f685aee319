package org.telepresence.system.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.telepresence.system.video.ReplayCaller.keyFrame;

import java.awt.Color;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.telepresence.system.CappedNode;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Program;
import org.telepresence.system.process.Reply;
import org.telepresence.system.process.Wait;

/** Each limit on pictures, from both sides, on a product with a heap of 128 MiB. */
class VideoLimitsTest {
  private static final int MAX_FRAME_BYTES = 4 << 20;

  @AutoClose private static CappedNode node;
  private static Product product;

  @BeforeAll
  static void start() {
    node =
        new CappedNode(
            Product.configure()
                .set("video-layout", "grid")
                .set("play-folder", ".")
                .section("bridge", "id = cif", "video-max-input-size = cif"));
    product = node.product;
  }

  @AfterEach
  void theMeetingGoesOn() {
    node.assertUnharmed();
  }

  @ParameterizedTest
  @EnumSource
  void aPictureThatGrowsPastTheLimitIsCountedAndNotShown(Format format) {
    tryPictureLimit(
        "cif",
        format,
        keyFrame(format, 352, 288, Color.RED),
        keyFrame(format, 704, 576, Color.BLUE));
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"VP8", "H264_BASELINE", "H264_MAIN", "MP4V_ES", "THEORA"})
  void theShippedLimitIs2160p(Format format) {
    tryPictureLimit(
        "2160p",
        format,
        keyFrame(format, 3840, 2160, Color.RED),
        keyFrame(format, 3920, 2240, Color.BLUE));
  }

  private static void tryPictureLimit(
      String bridge, Format format, List<byte[]> red, List<byte[]> tooLarge) {
    List<byte[]> green = keyFrame(format, 176, 144, Color.GREEN);
    try (Phone viewer = viewer(bridge);
        ReplayCaller sender = new ReplayCaller(product, bridge, format)) {
      repeatUntil("the largest picture", sender, red, () -> sees(viewer, Color.RED));

      double refused = dropped("undecodable");
      repeatUntil("two refusals", sender, tooLarge, () -> dropped("undecodable") >= refused + 2);
      assertThat(sees(viewer, Color.BLUE)).isFalse();

      repeatUntil("a small picture", sender, green, () -> sees(viewer, Color.GREEN));
    }
  }

  @Test
  void aFrameOfFourMebibytesIsShownAndALongerOneIsCounted() {
    List<byte[]> longest = padded(Color.RED, MAX_FRAME_BYTES - 1000);
    List<byte[]> tooLong = padded(Color.BLUE, MAX_FRAME_BYTES + 2000);
    try (Phone viewer = viewer("frames");
        ReplayCaller sender = new ReplayCaller(product, "frames", Format.VP8)) {
      repeatUntil("the longest frame", sender, longest, () -> sees(viewer, Color.RED));

      double refused = dropped("malformed");
      repeatUntil("a refusal", sender, tooLong, () -> dropped("malformed") > refused);
      assertThat(sees(viewer, Color.BLUE)).isFalse();
    }
  }

  @Test
  void aFileIsPlayedUpToItsLargestPicture() {
    try (Phone viewer = viewer("cinema")) {
      Reply tooLarge = play("cinema", "4096x2320");
      assertThat(tooLarge.status()).isEqualTo(400);
      assertThat(tooLarge.text()).contains("larger than 4096x2304");

      assertThat(play("cinema", "4096x2304").status()).isBetween(200, 204);
      viewer.awaitColors(Color.MAGENTA);
    }
  }

  /** Plays one picture of that size, with a minute of sound. */
  private static Reply play(String bridge, String size) {
    String command =
        "ffmpeg -f lavfi -i color=magenta:s=%s:r=1:d=1 -f lavfi -i sine=d=60:r=8000 -preset ultrafast -c:a pcm_s16le %s"
            .formatted(size, product.folder().resolve(size + ".mkv"));
    Program.run(command.split(" "));
    return product.api(
        "PUT", "/bridges/" + bridge + "/playback", "{\"file\":\"" + size + ".mkv\"}");
  }

  /** A VP8 key frame with zeros after it, to within 1000 bytes below that length. */
  private static List<byte[]> padded(Color colour, int bytes) {
    List<byte[]> payloads = new ArrayList<>(keyFrame(Format.VP8, 176, 144, colour));
    int missing = bytes - payloads.stream().mapToInt(payload -> payload.length).sum();
    payloads.addAll(Collections.nCopies(missing / 1000, new byte[1 + 1000]));
    return payloads;
  }

  private static Phone viewer(String bridge) {
    return Phone.named("viewer").video(VideoCodec.VP8, Color.GRAY).call(product, bridge);
  }

  private static boolean sees(Phone viewer, Color colour) {
    return viewer.video().nextPicture().share(colour) > 0.1;
  }

  private static void repeatUntil(
      String what, ReplayCaller sender, List<byte[]> frame, BooleanSupplier done) {
    Wait.until(
        what,
        () -> {
          sender.send(frame);
          Wait.pass(Duration.ofMillis(70));
          return done.getAsBoolean();
        });
  }

  private static double dropped(String reason) {
    return product.metrics().sum("telepresence_video_frames_dropped_total", "reason=" + reason);
  }
}
