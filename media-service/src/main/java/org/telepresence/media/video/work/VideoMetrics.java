package org.telepresence.media.video.work;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** The node's video meters. Any thread may use them. */
public final class VideoMetrics {
  /** Why a frame was not shown or not sent. */
  public enum Drop {
    MALFORMED,
    INCOMPLETE,
    AWAITING_KEY_FRAME,
    OFF_SCREEN,
    UNDECODABLE,
    /** Decoded, but a newer one was due on the same tick. */
    SUPERSEDED,
    DECODER_BEHIND,
    MIXER_BEHIND,
    ENCODER_BEHIND,
    ENCODER_FAILED
  }

  private final Map<Drop, Counter> dropped = new EnumMap<>(Drop.class);
  private final Counter decoded;
  private final Counter encoded;
  private final Counter keyFrames;
  private final Timer ticks;
  private final AtomicInteger encoders = new AtomicInteger();

  public VideoMetrics(MeterRegistry registry) {
    for (Drop reason : Drop.values()) {
      String tag = reason.name().toLowerCase(Locale.ROOT);
      dropped.put(reason, registry.counter("telepresence.video.frames.dropped", "reason", tag));
    }
    decoded = registry.counter("telepresence.video.frames.decoded");
    encoded = registry.counter("telepresence.video.frames.encoded");
    keyFrames = registry.counter("telepresence.video.keyframes.encoded");
    ticks = registry.timer("telepresence.video.tick");
    registry.gauge("telepresence.video.encoders", encoders);
  }

  public void dropped(Drop reason, long frames) {
    Counter counter = dropped.get(reason);
    if (counter != null) {
      counter.increment((double) frames);
    }
  }

  public void dropped(Drop reason) {
    dropped(reason, 1);
  }

  public void decoded() {
    decoded.increment();
  }

  public void encoded(boolean keyFrame) {
    encoded.increment();
    if (keyFrame) {
      keyFrames.increment();
    }
  }

  public void ticked(long durationNs) {
    ticks.record(durationNs, TimeUnit.NANOSECONDS);
  }

  public void encoderOpened() {
    encoders.incrementAndGet();
  }

  public void encoderClosed() {
    encoders.decrementAndGet();
  }
}
