package org.telepresence.media.video.output;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.PayloadFormat;
import org.telepresence.common.media.StreamPlan;
import org.telepresence.common.media.StreamPlan.Feedback;
import org.telepresence.media.stream.PacketizedFrame;
import org.telepresence.media.stream.VideoLink;
import org.telepresence.media.video.codec.Encoding;

/** One caller as a receiver of the mixed picture. The room and the encoders' threads share it. */
public final class Viewer {
  /** A receiver's key frames burden all on its encoder, so it earns one per interval. */
  private static final long KEY_FRAME_COST_NS = 2_000_000_000L;

  private static final long KEY_FRAME_CREDIT_NS = 3 * KEY_FRAME_COST_NS;

  /** For receivers that have no RTCP feedback with which to ask. */
  private static final long REFRESH_NS = 10_000_000_000L;

  private final VideoLink link;
  private @Nullable PayloadFormat format;
  private boolean canAsk;
  private List<Encoding> tiers = List.of();
  private boolean tiersForReading;
  private TierChoice choice = new TierChoice();
  private @Nullable SharedEncoder encoder;
  private boolean started;
  private volatile boolean asked;
  private boolean sentAny;
  private long lastSentNs;
  private long lastKeyFrameNs;
  private long creditNs = KEY_FRAME_CREDIT_NS;

  public Viewer(VideoLink link) {
    this.link = link;
  }

  public synchronized void configure(@Nullable StreamPlan plan) {
    PayloadFormat next =
        plan == null || !plan.send()
            ? null
            : plan.sendFormats().stream()
                .filter(candidate -> candidate.codec().kind() == Codec.Kind.VIDEO)
                .findFirst()
                .orElse(null);
    canAsk =
        plan != null
            && (plan.feedback().contains(Feedback.PLI) || plan.feedback().contains(Feedback.FIR));
    if (next == null || !next.equals(format)) {
      format = next;
      tiers = List.of();
      choice = new TierChoice();
      watch(null);
    }
  }

  /** Whether a stream toward the caller is agreed. */
  public synchronized boolean watching() {
    return format != null;
  }

  /** Any thread. It takes no lock, because network threads also carry audio. */
  public void requestKeyFrame() {
    asked = true;
  }

  /** What it should be sent now, or null for nothing. */
  synchronized @Nullable Encoding choose(Ladder ladder, boolean reading, long nowNs) {
    if (format == null || !link.canSend()) {
      return null;
    }
    if (tiers.isEmpty() || reading != tiersForReading) {
      tiers = ladder.tiers(format, reading);
      tiersForReading = reading;
    }
    return tiers.get(choice.choose(tiers, link.availableBitrate(), nowNs));
  }

  @SuppressWarnings("ReferenceEquality") // A reopened encoder of the same form is another stream.
  synchronized void watch(@Nullable SharedEncoder next) {
    if (next != encoder) {
      encoder = next;
      started = false;
    }
  }

  synchronized boolean needsKeyFrame(long nowNs) {
    long waitedNs = nowNs - lastKeyFrameNs;
    return !started
        || (asked && creditNs + waitedNs >= KEY_FRAME_COST_NS)
        || (!canAsk && waitedNs >= REFRESH_NS);
  }

  /** Sends a frame, if it comes from this viewer's encoder and the viewer can decode it. */
  synchronized void deliver(SharedEncoder from, PacketizedFrame frame) {
    if (format == null
        || !from.equals(encoder)
        || (sentAny && frame.captureNs() - lastSentNs <= 0)) {
      return;
    }
    if (frame.keyFrame()) {
      long earnedNs = sentAny ? frame.captureNs() - lastKeyFrameNs : 0;
      creditNs = Math.min(KEY_FRAME_CREDIT_NS, creditNs + earnedNs);
      creditNs = Math.max(0, creditNs - (asked && started ? KEY_FRAME_COST_NS : 0));
      lastKeyFrameNs = frame.captureNs();
      started = true;
      asked = false;
    }
    if (started) {
      sentAny = true;
      lastSentNs = frame.captureNs();
      link.send(format, frame);
    }
  }
}
