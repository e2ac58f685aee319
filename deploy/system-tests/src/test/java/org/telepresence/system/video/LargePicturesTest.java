package org.telepresence.system.video;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.telepresence.system.av.Picture;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.phone.Frame;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Wait;

/** The largest size and the highest rate give correct output, however slow the machine is. */
@Tag("slow")
class LargePicturesTest {
  @ParameterizedTest
  @CsvSource({"2160p, 3840, 30, VP8", "2160p, 3840, 30, H264", "qvga, 320, 120, VP8"})
  void thePictureAndItsTimestampsAreRight(String size, int width, int fps, VideoCodec codec) {
    // With eight processors the encoders and the compositor all use threads.
    try (Product product =
            Product.configure()
                .set("video-layout", "grid")
                .set("video-mixed-size", size)
                .set("video-fps", fps)
                .set("video-max-upload-bandwidth", 4000)
                .set("media-max-load", 0)
                .javaOptions("-XX:ActiveProcessorCount=8")
                .start();
        Phone red =
            Phone.named("red")
                .video(codec, Color.RED)
                .editSdp(sdp -> sdp.replace("42e01f", "42e034"))
                .call(product, "1")) {
      // The first frames of so large a picture are too coarse to measure.
      Picture seen =
          red.awaitPicture(
              "a round circle",
              picture ->
                  picture.shows(Color.RED) && Math.abs(picture.circleAspect(Color.RED) - 1) < 0.02);
      assertThat(seen.width()).isEqualTo(width);

      int step = 90_000 / fps;
      Wait.until(
          "two frames one tick apart",
          () -> steps(red.video().frames()).anyMatch(ticks -> Math.abs(ticks - step) <= 1));
      assertThat(steps(red.video().frames()))
          .allMatch(ticks -> ticks > 1 && (ticks + 1) % step <= 2);
    }
  }

  private static IntStream steps(List<Frame> frames) {
    return IntStream.range(1, frames.size())
        .map(i -> frames.get(i).timestamp() - frames.get(i - 1).timestamp());
  }
}
