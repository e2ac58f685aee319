package org.telepresence.media.audio;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.media.audio.receive.ReceiveCounters;

/** The engine's meters. Any thread. */
final class AudioMetrics {
  private static final Logger LOG = LoggerFactory.getLogger(AudioMetrics.class);
  private static final long LOG_EVERY_NS = 1_000_000_000;

  final ReceiveCounters received;

  private final AtomicInteger encoders = new AtomicInteger();
  private final Timer tickTime;
  private final Timer tickLateness;
  private final Counter overruns;
  private final Counter faults;
  private volatile long loggedNs = System.nanoTime() - LOG_EVERY_NS;

  AudioMetrics(MeterRegistry registry) {
    received = new ReceiveCounters(registry);
    tickTime = timer("telepresence.audio.tick", registry);
    tickLateness = timer("telepresence.audio.tick.lateness", registry);
    overruns = registry.counter("telepresence.audio.tick.overruns");
    faults = registry.counter("telepresence.audio.faults");
    Gauge.builder("telepresence.audio.encoders", encoders::get).register(registry);
  }

  void onTick(long lateNs, long workNs, long tickNs) {
    tickTime.record(workNs, TimeUnit.NANOSECONDS);
    tickLateness.record(lateNs, TimeUnit.NANOSECONDS);
    if (lateNs + workNs > tickNs) {
      overruns.increment();
    }
  }

  void addEncoders(int change) {
    encoders.addAndGet(change);
  }

  /** A bug can strike on every tick, so at most one a second is logged. */
  void onFault(String where, RuntimeException fault) {
    faults.increment();
    long nowNs = System.nanoTime();
    if (nowNs - loggedNs >= LOG_EVERY_NS) {
      loggedNs = nowNs;
      LOG.error("Audio failed in {}", where, fault);
    }
  }

  private static Timer timer(String name, MeterRegistry registry) {
    return Timer.builder(name)
        .serviceLevelObjectives(
            LongStream.of(1, 2, 5, 10, 20, 50)
                .mapToObj(Duration::ofMillis)
                .toArray(Duration[]::new))
        .register(registry);
  }
}
