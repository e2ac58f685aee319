package org.telepresence.media.video;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.VideoKeys;
import org.telepresence.media.stream.VideoTap;
import org.telepresence.media.video.codec.Jpeg;
import org.telepresence.media.video.output.Audience;
import org.telepresence.media.video.output.Viewer;
import org.telepresence.media.video.picture.Picture;
import org.telepresence.media.video.scene.Compositor;
import org.telepresence.media.video.scene.Scene;
import org.telepresence.media.video.work.Strand;
import org.telepresence.media.video.work.VideoMetrics.Drop;

/**
 * A room's clock. On each tick it draws the stage and hands the canvas to the encoders and the tap.
 * While nobody looks there is no tick and no canvas. The room's strand's.
 */
final class Mixer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Mixer.class);
  private static final long SECOND_NS = 1_000_000_000;
  private static final int CARD_FPS = 5;

  /** How long a snapshot keeps the room drawing, so that the next one finds the cameras ready. */
  private static final long SNAPSHOT_LINGER_NS = 5 * SECOND_NS;

  private record Snapshot(CompletableFuture<byte[]> jpeg, long dueNs) {}

  private final Settings bridge;
  private final Stage stage;
  private final Workshop workshop;
  private final Strand strand;
  private final Audience audience;
  private final int fps;
  private final List<Snapshot> snapshots = new ArrayList<>();
  private @Nullable Compositor compositor;
  private @Nullable VideoTap tap;
  private Scene scene = Scene.EMPTY;
  private List<Viewer> viewers = List.of();
  private boolean stale;
  private boolean ticking;
  private long lingerUntilNs = System.nanoTime();
  private long originNs;
  private long tick;
  private volatile boolean closed;

  Mixer(Settings bridge, Stage stage, Workshop workshop, Strand strand) {
    this.bridge = bridge;
    this.stage = stage;
    this.workshop = workshop;
    this.strand = strand;
    audience = new Audience(bridge, workshop.encoders(), workshop.pool(), workshop.metrics());
    fps = bridge.get(VideoKeys.FPS);
  }

  /** Any thread. */
  boolean closed() {
    return closed;
  }

  void setTap(@Nullable VideoTap tap) {
    this.tap = tap;
  }

  void snapshot(CompletableFuture<byte[]> jpeg) {
    if (closed) {
      jpeg.completeExceptionally(new IllegalStateException("the bridge has ended"));
      return;
    }
    long nowNs = System.nanoTime();
    // Cameras that nobody saw must first send a key frame.
    boolean cameras = stage.hasCamera();
    snapshots.add(new Snapshot(jpeg, cameras && !ticking ? nowNs + SECOND_NS : nowNs));
    lingerUntilNs = cameras ? nowNs + SNAPSHOT_LINGER_NS : nowNs;
    stageChanged();
  }

  /** Changes that come in a burst are arranged once. */
  void stageChanged() {
    if (!stale) {
      stale = true;
      strand.execute(this::rearrangeIfStale);
    }
  }

  private void rearrangeIfStale() {
    if (stale && !closed) {
      rearrange(System.nanoTime());
    }
  }

  private void rearrange(long nowNs) {
    stale = false;
    viewers = stage.viewers();
    stage.followScreens(nowNs);
    boolean wanted = wanted(nowNs);
    scene = stage.arrange(wanted);
    if (wanted && !ticking) {
      ticking = true;
      originNs = nowNs;
      tick = 0;
      strand.execute(this::tick);
    }
  }

  private boolean wanted(long nowNs) {
    return !viewers.isEmpty()
        || tap != null
        || !snapshots.isEmpty()
        || nowNs - lingerUntilNs < 0
        || stage.expectsScreen();
  }

  private void tick() {
    if (closed) {
      return;
    }
    long startNs = System.nanoTime();
    if (!stale && !wanted(startNs)) {
      sleep();
      scene = stage.arrange(false);
      return;
    }
    try {
      if (stage.followScreens(startNs) || stale) {
        rearrange(startNs);
      }
      mix(timeOf(tick));
    } finally {
      long endNs = System.nanoTime();
      workshop.metrics().ticked(endNs - startNs);
      scheduleNext(endNs);
    }
  }

  private void mix(long timeNs) {
    if (compositor == null) {
      compositor = new Compositor(bridge, workshop.assets(), workshop.pool());
    }
    Picture canvas = compositor.draw(scene, timeNs);
    audience.present(canvas, viewers, scene.showsPrint(), tick, timeNs);
    if (tap != null) {
      try {
        tap.onCanvas(canvas.frame(), timeNs);
      } catch (RuntimeException e) {
        LOG.error("a video tap failed and was removed", e);
        tap = null;
      }
    }
    if (!snapshots.isEmpty() && timeNs - snapshots.get(0).dueNs >= 0) {
      byte[] jpeg = Jpeg.encode(canvas);
      snapshots.forEach(snapshot -> snapshot.jpeg.complete(jpeg));
      snapshots.clear();
    }
  }

  // One late tick is made up for. Beyond that ticks are skipped, so overload lowers the frame rate
  // and builds no backlog.
  private void scheduleNext(long nowNs) {
    long next = tick + (scene.card().isEmpty() ? 1 : Math.max(1, fps / CARD_FPS));
    long elapsedNs = nowNs - originNs;
    long current = elapsedNs / SECOND_NS * fps + elapsedNs % SECOND_NS * fps / SECOND_NS;
    tick = Math.max(next, current - 1);
    workshop.metrics().dropped(Drop.MIXER_BEHIND, tick - next);
    workshop.pool().executeAt(timeOf(tick), () -> strand.executeHere(this::tick));
  }

  private long timeOf(long number) {
    return originNs + number / fps * SECOND_NS + number % fps * SECOND_NS / fps;
  }

  private void sleep() {
    ticking = false;
    audience.close();
    if (compositor != null) {
      compositor.close();
      compositor = null;
    }
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      sleep();
      stage.close();
      snapshots.forEach(snapshot -> snapshot(snapshot.jpeg));
    }
  }
}
