package org.telepresence.media.video.output;

import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import org.telepresence.common.config.Settings;
import org.telepresence.media.video.codec.Encoders;
import org.telepresence.media.video.codec.Encoding;
import org.telepresence.media.video.picture.Picture;
import org.telepresence.media.video.work.VideoMetrics;

/** A room's encoders: one for each form that somebody watches, and only for so long. */
public final class Audience implements AutoCloseable {
  private final Ladder ladder;
  private final Encoders encoders;
  private final Executor pool;
  private final VideoMetrics metrics;
  private final Map<Encoding, SharedEncoder> running = new HashMap<>();

  public Audience(Settings bridge, Encoders encoders, Executor pool, VideoMetrics metrics) {
    this.ladder = new Ladder(bridge);
    this.encoders = encoders;
    this.pool = pool;
    this.metrics = metrics;
  }

  /**
   * Sends one tick's canvas, which is free again on return.
   *
   * @param reading whether slides are up
   */
  public void present(
      Picture canvas, List<Viewer> viewers, boolean reading, long tick, long nowNs) {
    for (Viewer viewer : viewers) {
      Encoding encoding = viewer.choose(ladder, reading, nowNs);
      SharedEncoder encoder =
          encoding == null ? null : running.computeIfAbsent(encoding, this::open);
      viewer.watch(encoder);
      if (encoder != null) {
        encoder.include(viewer);
      }
    }
    for (Iterator<SharedEncoder> each = running.values().iterator(); each.hasNext(); ) {
      SharedEncoder encoder = each.next();
      if (!encoder.offer(canvas, tick, nowNs)) {
        encoder.close();
        each.remove();
      }
    }
  }

  private SharedEncoder open(Encoding encoding) {
    return new SharedEncoder(encoding, encoders, pool, metrics);
  }

  @Override
  public void close() {
    running.values().forEach(SharedEncoder::close);
    running.clear();
  }
}
