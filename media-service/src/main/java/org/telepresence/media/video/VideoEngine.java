package org.telepresence.media.video;

import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.VideoKeys;
import org.telepresence.common.media.Codec;
import org.telepresence.common.node.Heap;
import org.telepresence.media.natives.Ffmpeg;
import org.telepresence.media.video.codec.Encoders;
import org.telepresence.media.video.input.FrameBudget;
import org.telepresence.media.video.overlay.Assets;
import org.telepresence.media.video.picture.Scaler;
import org.telepresence.media.video.work.VideoMetrics;
import org.telepresence.media.video.work.VideoPool;

/** A media node's video: its threads, its codecs and its rooms. */
public final class VideoEngine implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(VideoEngine.class);

  private final Workshop workshop;
  private final Set<VideoRoom> rooms = ConcurrentHashMap.newKeySet();

  /** Loads the native libraries, and tells the console which are missing. */
  public VideoEngine(
      Settings settings, Heap heap, MeterRegistry registry, Consumer<String> console) {
    Ffmpeg.load();
    int cores = Runtime.getRuntime().availableProcessors();
    Encoders encoders = new Encoders(settings.get(VideoKeys.ENCODER), cores, console);
    if (Scaler.Method.fastest() != Scaler.Method.LIBYUV) {
      console.accept("video is scaled by swscale: install the package libyuv0 to save CPU");
    }
    VideoPool pool = new VideoPool(cores);
    workshop =
        new Workshop(
            pool,
            encoders,
            new Assets(LOG::warn),
            FrameBudget.of(heap),
            new VideoMetrics(registry));
    registry.gauge("telepresence.video.load", pool, VideoPool::load);
    pool.execute(() -> Rehearsal.run(settings, workshop));
  }

  /** The codecs that this node can both send and receive. */
  public Set<Codec> codecs() {
    return workshop.encoders().codecs();
  }

  public VideoRoom open(Settings bridge, VideoRoom.Listener listener) {
    VideoRoom room = new VideoRoom(bridge, listener, workshop, rooms::remove);
    rooms.add(room);
    return room;
  }

  /** The share of the video threads' time that was in use lately, from 0 to 1. */
  public double load() {
    return workshop.pool().load();
  }

  /** Closes the rooms that are left, and waits until their memory is freed. */
  @Override
  public void close() {
    List.copyOf(rooms).forEach(VideoRoom::close);
    workshop.pool().close();
  }
}
