package org.telepresence.media.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.telepresence.common.config.Settings;
import org.telepresence.common.media.Codec;
import org.telepresence.media.natives.NativeObjects;

class AudioEngineTest {
  @Test
  void roomsTickOnAFixedSetOfThreadsThatEndWithTheEngine() {
    long nativeBefore = NativeObjects.live();
    List<String> console = new ArrayList<>();
    try (AudioEngine engine =
            new AudioEngine(Settings.defaults(), new SimpleMeterRegistry(), console::add);
        SimulatedBridge listener = new SimulatedBridge()) {
      assertThat(engine.codecs()).hasSize(12).allMatch(codec -> codec.kind() == Codec.Kind.AUDIO);
      assertThat(console).isEmpty();
      List<List<Long>> ticks = new ArrayList<>();
      for (int i = 0; i < 20; i++) {
        List<Long> times = new CopyOnWriteArrayList<>();
        ticks.add(times);
        engine
            .open(Settings.defaults(), listener)
            .setTap((samples, frames, rate, channels, timeNs) -> times.add(timeNs));
      }
      await().until(() -> ticks.stream().allMatch(times -> times.size() > 5));
      assertThat(mixingThreads()).isEqualTo(Runtime.getRuntime().availableProcessors());
      assertThat(ticks).allMatch(times -> (times.get(5) - times.get(0)) % 20_000_000 == 0);
    }
    assertThat(mixingThreads()).isZero();
    assertThat(NativeObjects.live()).isEqualTo(nativeBefore);
  }

  private static long mixingThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("audio-mixer"))
        .count();
  }
}
