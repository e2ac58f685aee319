package org.telepresence.media.video.output;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.media.stream.PacketizedFrame;
import org.telepresence.media.video.codec.Encoder;
import org.telepresence.media.video.codec.Encoders;
import org.telepresence.media.video.codec.Encoding;
import org.telepresence.media.video.payload.CodedFrame;
import org.telepresence.media.video.payload.Packetizer;
import org.telepresence.media.video.picture.Picture;
import org.telepresence.media.video.picture.Rect;
import org.telepresence.media.video.picture.Scaler;
import org.telepresence.media.video.picture.Yuv;
import org.telepresence.media.video.work.Strand;
import org.telepresence.media.video.work.VideoMetrics;
import org.telepresence.media.video.work.VideoMetrics.Drop;

/**
 * Encodes the canvas in one form for all who watch that form. It works on its own copy and its own
 * strand, so the room draws the next frame meanwhile; when it falls behind, the newest frame wins.
 */
final class SharedEncoder implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SharedEncoder.class);

  /** Requests for a key frame within this time are served by one. */
  private static final long KEY_FRAME_GAP_NS = 300_000_000;

  private static final long REOPEN_NS = 5_000_000_000L;

  private record Job(Picture picture, long captureNs, List<Viewer> viewers) {}

  private final Encoding encoding;
  private final Encoders encoders;
  private final VideoMetrics metrics;
  private final Strand strand;

  // The room's.
  private final Scaler scaler = new Scaler(Scaler.Method.fastest());
  private final List<Viewer> viewers = new ArrayList<>();
  private long nextTick;

  // Handed over under the lock.
  private final Deque<Picture> spares = new ArrayDeque<>();
  private @Nullable Job waiting;

  // The strand's.
  private final Packetizer packetizer;
  private final CodedFrame coded = new CodedFrame();
  private final PacketizedFrame packets = new PacketizedFrame();
  private @Nullable Encoder encoder;
  private long lastKeyFrameNs;
  private boolean failed;
  private long failedNs;

  SharedEncoder(Encoding encoding, Encoders encoders, Executor pool, VideoMetrics metrics) {
    this.encoding = encoding;
    this.encoders = encoders;
    this.metrics = metrics;
    strand = new Strand(pool);
    packetizer = Packetizer.of(encoding.codec(), encoding.singleNal());
    metrics.encoderOpened();
  }

  /** Adds a viewer for the coming {@link #offer}. */
  void include(Viewer viewer) {
    viewers.add(viewer);
  }

  /** Takes the canvas of one tick; false if nobody was included. */
  boolean offer(Picture canvas, long tick, long captureNs) {
    if (viewers.isEmpty()) {
      return false;
    }
    if (tick >= nextTick) {
      nextTick = tick + encoding.divisor();

      Picture copy = takePicture();
      scaler.draw(canvas.frame(), canvas.bounds(), 0, copy, areaOf(canvas.bounds(), copy.bounds()));
      synchronized (this) {
        waiting = new Job(copy, captureNs, List.copyOf(viewers));
      }
      strand.execute(this::encodeWaiting);
    }
    viewers.clear();
    return true;
  }

  /** A canvas of the output's own proportions fills it; any other is letterboxed. */
  private Rect areaOf(Rect canvas, Rect output) {
    double shape = (double) canvas.width() / canvas.height();
    return output.fit(shape).equals(output) ? output : output.fit(shape / encoding.pixelShape());
  }

  private Picture takePicture() {
    synchronized (this) {
      Job overtaken = takeJob();
      if (overtaken != null) {
        metrics.dropped(Drop.ENCODER_BEHIND);
        return overtaken.picture;
      }
      if (!spares.isEmpty()) {
        return spares.pop();
      }
    }
    Picture picture = new Picture(encoding.width(), encoding.height());
    picture.fill(picture.bounds(), Yuv.BLACK);
    return picture;
  }

  private synchronized @Nullable Job takeJob() {
    Job job = waiting;
    waiting = null;
    return job;
  }

  private void encodeWaiting() {
    Job job = takeJob();
    if (job == null) {
      return;
    }
    boolean encoded = tryEncode(job);
    synchronized (this) {
      spares.push(job.picture);
    }
    if (encoded) {
      for (Viewer viewer : job.viewers) {
        try {
          viewer.deliver(this, packets);
        } catch (RuntimeException e) {
          LOG.error("cannot send video to one caller", e);
        }
      }
    }
  }

  private boolean tryEncode(Job job) {
    if (!failed || job.captureNs - failedNs >= REOPEN_NS) {
      try {
        failed = false;
        return encode(job);
      } catch (RuntimeException e) {
        LOG.error("cannot encode {}", encoding, e);
        closeEncoder();
        failed = true;
        failedNs = job.captureNs;
      }
    }
    metrics.dropped(Drop.ENCODER_FAILED);
    return false;
  }

  private boolean encode(Job job) {
    boolean key = encoder == null || keyFrameDue(job);
    if (encoder == null) {
      encoder = encoders.open(encoding);
    }
    if (!encoder.encode(job.picture, key, coded)) {
      return false;
    }
    if (coded.key()) {
      lastKeyFrameNs = job.captureNs;
    }
    metrics.encoded(coded.key());
    packets.reset(job.captureNs, coded.key());
    packetizer.packetize(coded, packets);
    return true;
  }

  private boolean keyFrameDue(Job job) {
    if (job.captureNs - lastKeyFrameNs >= KEY_FRAME_GAP_NS) {
      for (Viewer viewer : job.viewers) {
        if (viewer.needsKeyFrame(job.captureNs)) {
          return true;
        }
      }
    }
    return false;
  }

  private void closeEncoder() {
    if (encoder != null) {
      encoder.close();
      encoder = null;
    }
  }

  /** The strand first finishes the frame that waits. */
  @Override
  public void close() {
    scaler.close();
    strand.execute(
        () -> {
          closeEncoder();
          synchronized (this) {
            spares.forEach(Picture::close);
            spares.clear();
          }
          metrics.encoderClosed();
        });
  }
}
