package org.telepresence.media.video;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.telepresence.common.config.VideoSize;
import org.telepresence.common.media.Codec;
import org.telepresence.media.natives.Ffmpeg;
import org.telepresence.media.video.codec.Decoder;
import org.telepresence.media.video.codec.Jpeg;
import org.telepresence.media.video.fixture.CHeap;
import org.telepresence.media.video.fixture.Camera;
import org.telepresence.media.video.fixture.Formats;
import org.telepresence.media.video.fixture.Pixels;
import org.telepresence.media.video.picture.Picture;
import org.telepresence.media.video.picture.Rect;
import org.telepresence.media.video.picture.Scaler;

/** What is opened, used and closed gives its memory back to the C heap. */
class NativeMemoryTest {
  private static final VideoSize VGA = new VideoSize(640, 480);
  private static final int ROUNDS = 31;
  private static final int BATCHES = 10;

  /** Less than one forgotten frame or codec context. Reading the C heap takes half of it. */
  private static final long NOISE_BYTES = 400;

  @BeforeAll
  static void load() {
    Ffmpeg.load();
  }

  /** A leak never ends, but malloc's caches and the JVM's compilers can grow for many rounds. */
  private static long lastingGrowth(Runnable round) {
    long least = Long.MAX_VALUE;
    for (int i = 0; i < BATCHES && least >= NOISE_BYTES; i++) {
      least = Math.min(least, usualGrowth(round));
    }
    return least;
  }

  // A leak shows in every round, and the JVM's own allocations only in some.
  private static long usualGrowth(Runnable round) {
    long[] growth = new long[ROUNDS];
    for (int i = 0; i < ROUNDS; i++) {
      long before = CHeap.bytesInUse();
      round.run();
      growth[i] = CHeap.bytesInUse() - before;
    }
    Arrays.sort(growth);
    return growth[ROUNDS / 4];
  }

  @Test
  void aDecoderThatIsLeftOpenShows() {
    Deque<Decoder> open = new ArrayDeque<>();

    long growth = lastingGrowth(() -> open.add(new Decoder(VGA, false)));
    open.forEach(Decoder::close);

    assertThat(growth).isGreaterThan(NOISE_BYTES);
  }

  @ParameterizedTest
  @EnumSource(names = {"VP8", "H264_BP", "H263", "H263_PLUS", "MP4V_ES", "THEORA"})
  void aCallersCodecs(Codec codec) {
    Runnable call =
        () -> {
          try (Camera camera = new Camera(Formats.format(codec, ""), 128, 96, 100_000);
              Decoder decoder = new Decoder(VGA, false)) {
            for (int i = 0; i < 3; i++) {
              camera.paint(i == 1 ? Color.RED : Color.BLUE).shoot(i == 0);
              decoder.decode(codec, camera.coded());
            }
          }
        };

    assertThat(lastingGrowth(call)).isLessThan(NOISE_BYTES);
  }

  @Test
  void slidesAndSnapshots() {
    byte[] slide = Pixels.jpeg(new BufferedImage(160, 90, BufferedImage.TYPE_INT_RGB));
    Runnable turn =
        () -> {
          try (Decoder decoder = new Decoder(VGA, false);
              Scaler scaler = new Scaler(Scaler.Method.SHARP);
              Picture canvas = new Picture(128, 96)) {
            decoder.decodeJpeg(slide);
            scaler.draw(decoder.picture(), Rect.of(120, 90), 0, canvas, canvas.bounds());
            Jpeg.encode(canvas);
          }
        };

    assertThat(lastingGrowth(turn)).isLessThan(NOISE_BYTES);
  }
}
