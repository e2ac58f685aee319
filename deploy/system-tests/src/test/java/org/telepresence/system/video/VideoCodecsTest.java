package org.telepresence.system.video;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.telepresence.system.av.Picture;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Wait;

/** All seven video codec names on one bridge, sent and received by programs that are not ours. */
class VideoCodecsTest {
  /** Half of a ninth of the picture has each colour, less what edges and stripes blur. */
  private static final double LEAST_SHARE = 0.015;

  private static final Duration POLL = Duration.ofMillis(100);

  private static Product product;

  private final List<OutsideCaller> callers = new ArrayList<>();

  @BeforeAll
  static void start() {
    product =
        Product.configure()
            .set("video-layout", "grid")
            .set("video-mixed-size", "cif")
            .set("video-fps", 10)
            .set("video-max-upload-bandwidth", 1500)
            .start();
  }

  @AfterAll
  static void stop() {
    product.close();
  }

  @AfterEach
  void hangUp() {
    callers.forEach(OutsideCaller::close);
  }

  @ParameterizedTest
  @EnumSource
  void everyCodecSeesEveryOther(Toolkit toolkit) {
    Arrays.stream(Format.values())
        .forEach(format -> callers.add(new OutsideCaller(toolkit, format)));
    callers.forEach(caller -> caller.call(product, toolkit.name()));

    for (OutsideCaller caller : callers) {
      Wait.atMost(Wait.PATIENCE, () -> unseenAfterAWhile(caller).isEmpty());
      caller
          .picture()
          .ifPresent(
              picture ->
                  picture.save(Folders.kept("video/" + toolkit + "-" + caller.format + ".png")));
      assertThat(unseen(caller)).as("missing in what %s receives", caller.format).isEmpty();
      assertThat(caller.payloads).allMatch(payload -> payload.length <= 1200);
    }
    assertThat(payloadsOf(Format.H264_BASELINE))
        .as("single NAL units")
        .allMatch(payload -> (payload[0] & 0x1f) < 24);
    assertThat(payloadsOf(Format.H264_MAIN))
        .as("FU-A")
        .anyMatch(payload -> (payload[0] & 0x1f) == 28);
    if (toolkit == Toolkit.GSTREAMER) { // Only its pictures have that much detail.
      assertThat(payloadsOf(Format.H263))
          .as("mode B")
          .anyMatch(payload -> (payload[0] & 0xc0) == 0x80);
    }
    assertThat(dropped("malformed")).isZero();

    // A call may begin between a sender's headers and its key frame, so only later faults count.
    double undecodable = dropped("undecodable");
    double enough = decoded() + 12 * callers.size();
    Wait.until("a key frame interval of every sender", () -> decoded() > enough);
    assertThat(dropped("undecodable")).isEqualTo(undecodable);
  }

  private static double decoded() {
    Wait.pass(POLL);
    return product.metrics().sum("telepresence_video_frames_decoded_total");
  }

  private static double dropped(String reason) {
    return product.metrics().sum("telepresence_video_frames_dropped_total", "reason=" + reason);
  }

  private List<byte[]> payloadsOf(Format format) {
    return callers.stream()
        .filter(caller -> caller.format == format)
        .findFirst()
        .orElseThrow()
        .payloads;
  }

  private static List<Format> unseenAfterAWhile(OutsideCaller caller) {
    Wait.pass(POLL);
    return unseen(caller);
  }

  private static List<Format> unseen(OutsideCaller caller) {
    Picture picture = caller.picture().orElse(null);
    return Arrays.stream(Format.values())
        .filter(format -> picture == null || picture.share(format.color) < LEAST_SHARE)
        .toList();
  }
}
