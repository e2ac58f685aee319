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

  /** Viewers begin to notice a picture that trails its sound by more (ITU-R BT.1359). */
  private static final long UNNOTICED_LAG_NS = 45_000_000;

  /** At lower frame rates lips are out of step anyway, and sound should not pay for it. */
  private static final long LONGEST_SYNCED_TICK_NS = 67_000_000;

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
      FrameBudget budget,
      VideoMetrics metrics,
      LongSupplier clockNs) {
    this.lipSync = lipSync;
    this.metrics = metrics;
    maxSize = bridge.get(VideoKeys.MAX_INPUT_SIZE);
    zeroArtifacts = bridge.get(VideoKeys.ZERO_ARTIFACTS);
    tickNs = 1_000_000_000L / bridge.get(VideoKeys.FPS);
    queue = new FrameQueue(metrics, budget.waitingBytesLeft());
    intake = new Intake(queue, budget.unfinished(), zeroArtifacts, metrics, clockNs);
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
    // A key frame of a few bytes can cost a whole picture's work, so a tick does not take many.
    queue.skipToLastKeyFrame(entry -> dueNs(entry, nowNs) - nowNs <= 0);
    FrameQueue.Entry entry = pollDue(nowNs);
    while (entry != null) {
      // The tick that shows a picture comes up to a whole tick after the picture is ready.
      long shownNs = entry.dueNs + Math.min(tickNs, LONGEST_SYNCED_TICK_NS);
      lipSync.pictureNeeds(entry.senderTimeNs, shownNs - UNNOTICED_LAG_NS, nowNs);
      boolean failed = false;
      if (nowNs - Math.max(dueNs(entry, nowNs), entry.arrivalNs) > maxBacklogNs + tickNs
          && !entry.frame.key()) {
        metrics.dropped(Drop.DECODER_BEHIND);
        queue.skipToKeyFrame(Drop.DECODER_BEHIND);
        requests.rest(nowNs);
      } else {
        Decoder.Result result = decode(entry);
        pictures += result == Decoder.Result.PICTURE ? 1 : 0;
        failed = result == Decoder.Result.FAILED;
      }
      boolean key = entry.frame.key();
      queue.recycle(entry);
      entry = failed && key ? null : pollDue(pictures == 0 ? nowNs : nowNs - SLACK_NS);
    }
    if (pictures > 1) {
      metrics.dropped(Drop.SUPERSEDED, pictures - 1);
    }
    stopped = !flowing(nowNs);
    requests.update(queue.keyFrameWanted(), picture() != null, !stopped, nowNs);
    return pictures > 0;
  }

  private FrameQueue.@Nullable Entry pollDue(long timeNs) {
    return queue.poll(entry -> dueNs(entry, timeNs) - timeNs <= 0);
  }

  private long dueNs(FrameQueue.Entry entry, long nowNs) {
    long soundNs = lipSync.dueNs(entry.senderTimeNs);
    if (soundNs == ReceivedPacket.UNKNOWN_TIME || soundNs - entry.arrivalNs > MAX_LIP_SYNC_NS) {
      return entry.dueNs;
    }
    // The tick that is nearest to the sound, not the first one after it.
    long inStepNs = soundNs - tickNs / 2;
    return lipSync.soundWaits(nowNs) ? inStepNs : Math.max(entry.dueNs, inStepNs);
  }

  private Decoder.Result decode(FrameQueue.Entry entry) {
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
    return result;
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
