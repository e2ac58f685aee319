package org.telepresence.media.record;

import static org.awaitility.Awaitility.await;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoublePredicate;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.javacpp.Pointer;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.VideoSize;
import org.telepresence.media.natives.Ffmpeg;

/** Two mixers in simulated time. While its signal is on, it shows white and sounds 1 kHz. */
final class SimulatedRoom implements Recorder.Listener, AutoCloseable {
  static final int FPS = 15;
  private static final long TICK_NS = 20_000_000;
  private static final long ORIGIN_NS = -123_456_789_000L;

  final List<String> failures = new CopyOnWriteArrayList<>();
  final MeterRegistry metrics = new SimpleMeterRegistry();
  final Recorder recorder;
  DoublePredicate signal = seconds -> true;
  boolean sound = true;
  boolean pictures = true;
  boolean waitsForRecorder = true;
  int sampleRate = 48_000;
  int channels = 1;
  int ticksPerMix = 1;

  private final Path folder;
  private final AVFrame canvas;
  private final Random jitter = new Random(1);
  private volatile String fileName;
  private long ticks;
  private long frames;

  SimulatedRoom(Path folder, String bridgeId, Map<String, String> overrides, Recorder.Disk disk) {
    Ffmpeg.load();
    this.folder = folder;
    this.canvas = PictureTrack.newFrame(new VideoSize(64, 64));
    Settings settings =
        Settings.defaults()
            .with(Map.of("record-folder", folder.toString(), "video-mixed-size", "64x64"))
            .with(overrides);
    this.recorder = Recorder.start(settings, bridgeId, metrics, this, disk);
    await()
        .pollInterval(5, TimeUnit.MILLISECONDS)
        .atMost(1, TimeUnit.MINUTES)
        .until(() -> fileName != null || !failures.isEmpty());
  }

  Path file() {
    return folder.resolve(fileName);
  }

  void runUntil(double endSeconds) {
    for (; ticks * TICK_NS < endSeconds * 1e9; ticks++) {
      if (sound && ticks % ticksPerMix == 0) {
        mix();
      }
      for (; frames * 1_000_000_000 / FPS <= ticks * TICK_NS; frames++) {
        if (pictures) {
          draw();
        }
      }
      if (waitsForRecorder) {
        catchUp(Backlog.MAX_PICTURES - 2);
      }
    }
  }

  /** Moves the clock on with nothing mixed. */
  void jumpTo(long seconds) {
    ticks = seconds * 1_000_000_000 / TICK_NS;
    frames = seconds * FPS;
  }

  /** Waits until no more than so many items are queued. */
  void catchUp(int items) {
    while (recorder.waiting() > items && failures.isEmpty()) {
      LockSupport.parkNanos(50_000);
    }
  }

  Path stop() {
    recorder.stop().join();
    return file();
  }

  /** The tone is on the first channel alone. */
  private void mix() {
    int count = ticksPerMix * sampleRate / 50;
    short[] samples = new short[count * channels];
    for (int i = 0; i < count; i++) {
      double seconds = (double) (ticks * sampleRate / 50 + i) / sampleRate;
      if (signal.test(seconds)) {
        samples[i * channels] = (short) (16_000 * Math.sin(2 * Math.PI * 1000 * seconds));
      }
    }
    recorder.onMix(samples, count, sampleRate, channels, ORIGIN_NS + ticks * TICK_NS);
  }

  private void draw() {
    int luma = signal.test((double) frames / FPS) ? 235 : 16;
    for (int plane = 0; plane < 3; plane++) {
      long bytes = (plane == 0 ? 64L : 32L) * canvas.linesize(plane);
      Pointer.memset(canvas.data(plane), plane == 0 ? luma : 128, bytes);
    }
    recorder.onCanvas(canvas, ORIGIN_NS + frames * 1_000_000_000 / FPS + jitter.nextInt(4_000_000));
  }

  @Override
  public void onStarted(String name) {
    fileName = name;
  }

  @Override
  public void onFailed(String reason) {
    failures.add(reason);
  }

  @Override
  public void close() {
    recorder.stop().join();
    av_frame_free(canvas);
  }
}
