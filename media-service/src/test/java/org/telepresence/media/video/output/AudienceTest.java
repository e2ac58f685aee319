package org.telepresence.media.video.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.telepresence.media.video.fixture.Formats.VP8;
import static org.telepresence.media.video.fixture.Formats.format;
import static org.telepresence.media.video.fixture.Formats.plan;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.awt.Color;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.telepresence.common.config.VideoKeys.EncoderKind;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.PayloadFormat;
import org.telepresence.media.natives.Ffmpeg;
import org.telepresence.media.video.codec.Encoders;
import org.telepresence.media.video.fixture.FakeLink;
import org.telepresence.media.video.fixture.Formats;
import org.telepresence.media.video.fixture.Pixels;
import org.telepresence.media.video.picture.Picture;
import org.telepresence.media.video.picture.Rect;
import org.telepresence.media.video.work.VideoMetrics;

/** In simulated time, at 10 ticks a second. */
class AudienceTest {
  static {
    Ffmpeg.load();
  }

  private final SimpleMeterRegistry registry = new SimpleMeterRegistry();
  private final Queue<Runnable> work = new ArrayDeque<>();
  private final Audience audience =
      new Audience(
          Formats.settings("video-mixed-size=320x180;video-fps=10;video-max-upload-bandwidth=400"),
          new Encoders(EncoderKind.SOFTWARE, 1, line -> {}),
          work::add,
          new VideoMetrics(registry));
  private final Picture canvas = new Picture(320, 180);
  private final List<Viewer> viewers = new ArrayList<>();
  private final Random random = new Random(1);
  private long tick;

  @AfterEach
  void close() {
    audience.close();
    finishWork();
    canvas.close();
  }

  private FakeLink join(PayloadFormat format) {
    FakeLink link = new FakeLink();
    viewers.add(new Viewer(link));
    viewers.get(viewers.size() - 1).configure(plan(format, true, true));
    return link;
  }

  private void present() {
    canvas.fill(canvas.bounds(), Pixels.yuv(Color.RED));
    Pixels.scatter(canvas, new Rect(60, 20, 160, 128), random);
    audience.present(canvas, viewers, false, tick, tick++ * 100_000_000);
  }

  private void finishWork() {
    while (!work.isEmpty()) {
      work.remove().run();
    }
  }

  private void run(int ticks) {
    for (int i = 0; i < ticks; i++) {
      present();
      finishWork();
    }
  }

  private double encoders() {
    return registry.get("telepresence.video.encoders").gauge().value();
  }

  private static long keyFrames(FakeLink link) {
    return link.sent().stream().filter(sent -> sent.frame().key()).count();
  }

  private static int lastKbps(FakeLink link, int seconds) {
    List<FakeLink.Sent> sent = link.sent();
    return sent.subList(sent.size() - 10 * seconds, sent.size()).stream()
            .mapToInt(one -> one.frame().length())
            .sum()
        / 125
        / seconds;
  }

  @Test
  void viewersOfOneFormShareAnEncoderWhichEndsWithTheLast() {
    FakeLink first = join(VP8);
    join(format(Codec.VP8, "max-fs=3600"));
    FakeLink h264 = join(format(Codec.H264_BP, "packetization-mode=1"));
    run(5);
    assertThat(encoders()).isEqualTo(2);
    assertThat(registry.counter("telepresence.video.frames.encoded").count()).isEqualTo(10);

    h264.canSend = false;
    run(5);
    assertThat(encoders()).isEqualTo(1);
    assertThat(first.sent()).hasSize(10);
  }

  @Test
  void newcomersAndResumedViewersStartWithOneSharedKeyFrame() {
    FakeLink first = join(VP8);
    FakeLink held = join(VP8);
    run(5);
    held.canSend = false;
    run(5);
    held.canSend = true;
    FakeLink late = join(VP8);
    viewers.get(0).requestKeyFrame();
    run(10);

    assertThat(keyFrames(first)).isEqualTo(2);
    assertThat(late.sent().get(0).frame().key()).isTrue();
    assertThat(held.sent().get(5).frame().key()).isTrue();
  }

  @Test
  void aViewerWhoAsksWithoutPauseGetsAKeyFrameEveryTwoSeconds() {
    FakeLink other = join(VP8);
    join(VP8);
    for (int i = 0; i < 120; i++) {
      viewers.get(1).requestKeyFrame();
      run(1);
    }
    assertThat(keyFrames(other)).isBetween(7L, 10L);
  }

  @Test
  void aViewerWithoutFeedbackIsRefreshedUnasked() {
    FakeLink link = join(VP8);
    viewers.get(0).configure(plan(VP8, true, true, Set.of()));
    run(110);
    assertThat(keyFrames(link)).isEqualTo(2);
  }

  @Test
  void aWeakViewerMovesDownAndBackWhileTheOthersNoticeOnlyOneKeyFrame() {
    FakeLink strong = join(VP8);
    FakeLink weak = join(VP8);
    run(10);
    weak.availableBitrate = 120_000;
    run(40);
    assertThat(lastKbps(weak, 3)).isBetween(70, 120);
    assertThat(lastKbps(strong, 3)).isBetween(320, 440);
    assertThat(keyFrames(strong)).isEqualTo(1);

    weak.availableBitrate = 500_000;
    run(30);
    assertThat(encoders()).isEqualTo(1);
    assertThat(lastKbps(weak, 1)).isEqualTo(lastKbps(strong, 1));
    assertThat(keyFrames(strong)).isEqualTo(2);
    assertThat(weak.sent())
        .hasSize(80)
        .extracting(FakeLink.Sent::captureNs)
        .isSorted()
        .doesNotHaveDuplicates();
    assertThat(weak.lastPicture().getWidth()).isEqualTo(320);
  }

  @Test
  void anEncoderThatFallsBehindTakesTheNewestFrame() {
    FakeLink link = join(VP8);
    for (int i = 0; i < 10; i++) {
      present();
    }
    finishWork();

    assertThat(link.sent()).extracting(FakeLink.Sent::captureNs).containsExactly(900_000_000L);
    assertThat(
            registry
                .counter("telepresence.video.frames.dropped", "reason", "encoder_behind")
                .count())
        .isEqualTo(9);
  }

  @ParameterizedTest
  @EnumSource(names = {"VP8", "H264_BP", "MP4V_ES", "THEORA"})
  void sizesThatAreNotWholeMacroblocksReachEveryEdge(Codec codec) {
    FakeLink link = join(format(codec, ""));
    for (int bitrate : new int[] {400_000, 40_000}) {
      link.availableBitrate = bitrate;
      run(1);
      BufferedImage seen = link.lastPicture();

      assertThat(seen.getHeight() % 16).isNotZero();
      assertThat(Pixels.bounds(seen, Color.RED))
          .isEqualTo(new Rectangle(seen.getWidth(), seen.getHeight()));
    }
  }

  @Test
  void aWidePictureIsLetterboxedIntoH263() {
    FakeLink link = join(format(Codec.H263, "cif=1"));
    run(1);
    Rectangle red = Pixels.bounds(link.lastPicture(), Color.RED);

    assertThat(red.width).isEqualTo(352);
    assertThat(red.height).isBetween(210, 218);
  }
}
