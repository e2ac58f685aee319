package org.telepresence.media.video.input;

import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongSupplier;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.VideoKeys;
import org.telepresence.common.config.VideoSize;
import org.telepresence.media.stream.LipSync;
import org.telepresence.media.stream.ReceivedPacket;
import org.telepresence.media.video.codec.Decoder;
import org.telepresence.media.video.picture.PictureSource;
import org.telepresence.media.video.work.VideoMetrics;
import org.telepresence.media.video.work.VideoMetrics.Drop;

/**
 * A caller's camera or screen. Frames wait compressed until they are due, and are decoded on the
 * tick that shows them. {@link #onPacket} and {@link #onLoss} belong to the leg's network thread,
 * and the rest to the room.
 */
public final class IncomingVideo implements PictureSource, AutoCloseable {
  /** A stream without packets for this long has stopped. */
  private static final long SILENCE_NS = 4_000_000_000L;

  /** Sender reports that ask for a longer wait are wrong. */
  private static final long MAX_LIP_SYNC_NS = 1_000_000_000;

  /** A second frame waits for the next tick unless it is this late, or jitter would drop frames. */
  private static final long SLACK_NS = 12_000_000;

  private static final long MIN_BACKLOG_NS = 700_000_000;

  private final FrameQueue queue;
  private final Intake intake;
  private final KeyFrameRequests requests;
  private final LipSync lipSync;
  private final VideoMetrics metrics;
  private final VideoSize maxSize;
  private final boolean zeroArtifacts;
  private final long tickNs;

  /** Differs between streams, so that overload pauses a few tiles at a time and not all. */
  private final long maxBacklogNs =
      ThreadLocalRandom.current().nextLong(MIN_BACKLOG_NS, 2 * MIN_BACKLOG_NS);

  private @Nullable Decoder decoder;
  private int rotation;
  private boolean stopped;

  public IncomingVideo(
      Settings bridge,
      Runnable requestKeyFrame,
      LipSync lipSync,
      VideoMetrics metrics,
      LongSupplier clockNs) {
    this.lipSync = lipSync;
    this.metrics = metrics;
    maxSize = bridge.get(VideoKeys.MAX_INPUT_SIZE);
    zeroArtifacts = bridge.get(VideoKeys.ZERO_ARTIFACTS);
    tickNs = 1_000_000_000L / bridge.get(VideoKeys.FPS);
    queue = new FrameQueue(metrics);
    intake = new Intake(queue, zeroArtifacts, metrics, clockNs);
    requests = new KeyFrameRequests(requestKeyFrame);
  }

  public void onPacket(ReceivedPacket packet) {
    intake.onPacket(packet);
  }

  public void onLoss() {
    intake.onLoss();
  }

  public boolean flowing(long nowNs) {
    return intake.heardWithin(SILENCE_NS, nowNs);
  }

  /** Off screen it holds no decoder and no frames; it comes back with a key frame. */
  public void setOnScreen(boolean onScreen) {
    queue.setOpen(onScreen);
    if (!onScreen) {
      requests.reset();
      if (decoder != null) {
        decoder.close();
        decoder = null;
      }
    }
  }

  @Override
  public boolean advance(long nowNs) {
    int pictures = 0;
    FrameQueue.Entry entry = pollDue(nowNs);
    while (entry != null) {
      if (nowNs - Math.max(dueNs(entry), entry.arrivalNs) > maxBacklogNs + tickNs
          && !entry.frame.key()) {
        metrics.dropped(Drop.DECODER_BEHIND);
        queue.skipToKeyFrame(Drop.DECODER_BEHIND);
        requests.rest(nowNs);
      } else if (decode(entry)) {
        pictures++;
      }
      queue.recycle(entry);
      entry = pollDue(pictures == 0 ? nowNs : nowNs - SLACK_NS);
    }
    if (pictures > 1) {
      metrics.dropped(Drop.SUPERSEDED, pictures - 1);
    }
    stopped = !flowing(nowNs);
    requests.update(queue.keyFrameWanted(), picture() != null, !stopped, nowNs);
    return pictures > 0;
  }

  private FrameQueue.@Nullable Entry pollDue(long timeNs) {
    return queue.poll(entry -> dueNs(entry) - timeNs <= 0);
  }

  private long dueNs(FrameQueue.Entry entry) {
    long soundNs = lipSync.dueNs(entry.senderTimeNs);
    if (soundNs == ReceivedPacket.UNKNOWN_TIME || soundNs - entry.arrivalNs > MAX_LIP_SYNC_NS) {
      return entry.dueNs;
    }
    // The tick that is nearest to the sound, not the first one after it.
    return Math.max(entry.dueNs, soundNs - tickNs / 2);
  }

  private boolean decode(FrameQueue.Entry entry) {
    if (decoder == null) {
      decoder = new Decoder(maxSize, !zeroArtifacts);
    }
    Decoder.Result result = decoder.decode(entry.codec, entry.frame);
    if (result == Decoder.Result.FAILED) {
      metrics.dropped(Drop.UNDECODABLE);
      if (zeroArtifacts) {
        queue.skipToKeyFrame(Drop.AWAITING_KEY_FRAME);
      } else {
        queue.interrupt(false);
      }
    } else if (result == Decoder.Result.PICTURE) {
      metrics.decoded();
      rotation = entry.rotation;
    }
    return result == Decoder.Result.PICTURE;
  }

  @Override
  public @Nullable AVFrame picture() {
    return decoder == null || stopped ? null : decoder.picture();
  }

  @Override
  public int rotation() {
    return rotation;
  }

  @Override
  public void close() {
    setOnScreen(false);
  }
}
