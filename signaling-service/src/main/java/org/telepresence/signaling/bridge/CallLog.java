package org.telepresence.signaling.bridge;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.media.LegStats;
import org.telepresence.common.text.Text;
import org.telepresence.signaling.lobby.Denial;
import org.telepresence.signaling.seat.Caller;

/** The metrics of this node's calls, and the line that closes each. */
final class CallLog {
  private static final Logger LOG = LoggerFactory.getLogger(CallLog.class);

  private final MeterRegistry metrics;
  private final AtomicInteger participants = new AtomicInteger();
  private final AtomicInteger waiting = new AtomicInteger();
  private final Counter calls;
  private final Timer durations;

  CallLog(MeterRegistry metrics) {
    this.metrics = metrics;
    metrics.gauge("telepresence.participants", participants);
    metrics.gauge("telepresence.lobby.callers", waiting);
    calls = metrics.counter("telepresence.calls");
    durations = metrics.timer("telepresence.call.duration");
  }

  void seated() {
    calls.increment();
  }

  /** Adds to the number of callers in lobbies, or in bridges. */
  void count(boolean lobby, int delta) {
    (lobby ? waiting : participants).addAndGet(delta);
  }

  void denied(Caller caller, @Nullable String bridgeId, Denial denial) {
    metrics.counter("telepresence.calls.denied", "reason", denial.reason().label()).increment();
    LOG.info(
        "Call {} denied: bridge={} source={} cause=\"{}\"",
        Text.printable(caller.callId()),
        bridgeId == null ? "-" : Text.printable(bridgeId),
        caller.sourceAddress(),
        denial.getMessage());
  }

  void ended(Caller caller, String bridgeId, String cause, Duration duration, LegStats stats) {
    durations.record(duration);
    LOG.info(
        "Call {} ended: bridge={} participant={} from={} cause=\"{}\" duration={}s{}{}",
        Text.printable(caller.callId()),
        Text.printable(bridgeId),
        stats.legId(),
        Text.printable(caller.uri()),
        Text.printable(cause),
        duration.toSeconds(),
        quality("audio", stats.audio()),
        quality("video", stats.video()));
  }

  private static String quality(String kind, LegStats.@Nullable Stream stream) {
    if (stream == null) {
      return "";
    }
    return String.format(
        Locale.ROOT,
        " %s=[%s in=%d out=%d loss-in=%.1f%% loss-out=%.1f%% jitter=%.0fms rtt=%s]",
        kind,
        stream.codec(),
        stream.packetsReceived(),
        stream.packetsSent(),
        100 * stream.receiveLoss(),
        100 * stream.sendLoss(),
        stream.jitterMs(),
        stream.roundTripMs() < 0 ? "-" : Math.round(stream.roundTripMs()) + "ms");
  }
}
