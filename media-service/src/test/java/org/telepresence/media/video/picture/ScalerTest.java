package org.telepresence.media.video.picture;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.util.List;
import java.util.Random;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avutil;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.telepresence.media.natives.Ffmpeg;
import org.telepresence.media.video.fixture.Pixels;

class ScalerTest {
  private static final int ROUNDING = 2;
  private static final Yuv RED = Pixels.yuv(Color.RED);
  private static final Yuv BLUE = Pixels.yuv(Color.BLUE);

  private static int distance(Yuv one, Yuv other) {
    return Math.max(
        Math.abs(one.y() - other.y()),
        Math.max(Math.abs(one.u() - other.u()), Math.abs(one.v() - other.v())));
  }

  @BeforeAll
  static void load() {
    Ffmpeg.load();
  }

  @ParameterizedTest
  @EnumSource
  void anySizeFillsItsAreaAndNothingElse(Scaler.Method method) {
    Random random = new Random(3);
    try (Scaler scaler = new Scaler(method);
        Picture source = new Picture(400, 400);
        Picture canvas = new Picture(128, 96)) {
      source.fill(source.bounds(), RED);
      for (int round = 0; round < 40; round++) {
        int limit = round % 4 == 0 ? 4 : 400;
        source.frame().width(1 + random.nextInt(limit)).height(1 + random.nextInt(limit));
        Rect area =
            new Rect(
                2 * random.nextInt(8),
                2 * random.nextInt(8),
                2 + 2 * random.nextInt(50),
                2 + 2 * random.nextInt(36));
        canvas.fill(canvas.bounds(), BLUE);

        scaler.draw(
            source.frame(),
            Rect.of(source.frame().width(), source.frame().height()),
            90 * (round % 3),
            canvas,
            area);

        int wrong = 0;
        for (int y = 0; y < 96; y++) {
          for (int x = 0; x < 128; x++) {
            boolean inside =
                x >= area.x() && x < area.right() && y >= area.y() && y < area.bottom();
            wrong +=
                distance(canvas.colourAt(x, y), inside ? RED : BLUE) <= (inside ? ROUNDING : 0)
                    ? 0
                    : 1;
          }
        }
        assertThat(wrong)
            .as(
                "wrong pixels from %dx%d to %s, which starts with %s",
                source.frame().width(),
                source.frame().height(),
                area,
                canvas.colourAt(area.x(), area.y()))
            .isZero();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 8, 8", "90, 56, 8", "180, 56, 56", "270, 8, 56"})
  void theTopLeftCornerTurnsClockwise(int rotation, int x, int y) {
    try (Scaler scaler = new Scaler(Scaler.Method.fastest());
        Picture source = new Picture(320, 160);
        Picture canvas = new Picture(64, 64)) {
      source.fill(source.bounds(), BLUE);
      source.fill(Rect.of(160, 80), RED);

      scaler.draw(source.frame(), source.bounds(), rotation, canvas, canvas.bounds());

      assertThat(canvas.colourAt(x, y)).isEqualTo(RED);
      assertThat(canvas.colourAt(64 - x, y)).isEqualTo(BLUE);
      assertThat(canvas.colourAt(x, 64 - y)).isEqualTo(BLUE);
    }
  }

  @ParameterizedTest
  @EnumSource
  void onlyTheCroppedPartIsUsed(Scaler.Method method) {
    Rect crop = new Rect(82, 20, 160, 120);
    try (Scaler scaler = new Scaler(method);
        Picture source = new Picture(320, 160);
        Picture canvas = new Picture(64, 48)) {
      source.fill(source.bounds(), BLUE);
      source.fill(crop, RED);

      scaler.draw(source.frame(), crop, 0, canvas, canvas.bounds());

      assertThat(canvas.colourAt(0, 0)).isEqualTo(RED);
      assertThat(canvas.colourAt(63, 47)).isEqualTo(RED);
    }
  }

  @Test
  void fullRangeWhiteBecomesTheCanvassWhiteAlsoAtEqualSize() {
    try (Scaler scaler = new Scaler(Scaler.Method.fastest());
        Picture source = new Picture(64, 48);
        Picture canvas = new Picture(64, 48)) {
      source.fill(source.bounds(), new Yuv(255, 128, 128));
      source.frame().color_range(avutil.AVCOL_RANGE_JPEG);

      scaler.draw(source.frame(), source.bounds(), 0, canvas, canvas.bounds());

      assertThat(canvas.colourAt(10, 10)).isEqualTo(Pixels.yuv(Color.WHITE));
    }
  }

  /** The samples are those of BT.709's colour bars. */
  @ParameterizedTest
  @CsvSource({"ff0000,63,102,240", "00ff00,173,42,26", "0000ff,32,240,118", "ffffff,235,128,128"})
  void aSourceInBt709KeepsItsColours(String rgb, int y, int u, int v) {
    Yuv expected = Yuv.of(Integer.parseInt(rgb, 16));
    try (Picture source = new Picture(64, 64);
        Picture target = new Picture(64, 64);
        Scaler scaler = new Scaler(Scaler.Method.fastest())) {
      source.fill(source.bounds(), new Yuv(y, u, v));
      source.frame().colorspace(avutil.AVCOL_SPC_BT709);
      target.fill(target.bounds(), expected);

      scaler.draw(source.frame(), source.bounds(), 0, target, new Rect(16, 16, 32, 32));

      for (int at = 0; at < 64; at++) {
        Yuv drawn = target.colourAt(at, at);
        assertThat(
                List.of(
                    drawn.y() - expected.y(), drawn.u() - expected.u(), drawn.v() - expected.v()))
            .allMatch(error -> Math.abs(error) <= 2);
      }
    }
  }

  @Test
  void anRgbSourceKeepsItsColoursWhateverMatrixItsFileNames() {
    AVFrame rgb = avutil.av_frame_alloc().format(avutil.AV_PIX_FMT_BGR0).width(64).height(64);
    try (Picture target = new Picture(32, 32);
        Scaler scaler = new Scaler(Scaler.Method.fastest())) {
      avutil.av_frame_get_buffer(rgb.colorspace(avutil.AVCOL_SPC_BT709), 0);
      for (long at = 0; at < 64L * rgb.linesize(0); at += Integer.BYTES) {
        rgb.data(0).putInt(at, Color.RED.getRGB());
      }

      scaler.draw(rgb, Rect.of(64, 64), 0, target, target.bounds());

      assertThat(distance(target.colourAt(16, 16), RED)).isLessThanOrEqualTo(ROUNDING);
    } finally {
      avutil.av_frame_free(rgb);
    }
  }

  @Test
  void aPictureTooTallForLibyuvIsStillDrawn() {
    try (Picture source = new Picture(16, 40_000);
        Picture target = new Picture(320, 720);
        Scaler scaler = new Scaler(Scaler.Method.fastest())) {
      source.fill(source.bounds(), new Yuv(200, 128, 128));

      scaler.draw(source.frame(), source.bounds(), 0, target, target.bounds());

      assertThat(target.colourAt(160, 700).y()).isBetween(198, 202);
    }
  }
}
