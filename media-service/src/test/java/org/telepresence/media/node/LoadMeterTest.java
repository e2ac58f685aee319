package org.telepresence.media.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.telepresence.common.config.Settings;

class LoadMeterTest {
  private static final long STEP_NS = 500_000_000;
  private long nowNs;
  private long cpuNs;

  private void run(LoadMeter meter, int seconds, double busyCores, double audioLoad) {
    for (int step = 0; step < seconds * 2; step++) {
      nowNs += STEP_NS;
      cpuNs += (long) (STEP_NS * busyCores);
      meter.sample(nowNs, cpuNs, audioLoad);
    }
  }

  @Test
  void aBurstDoesNotFillTheNodeButLastingLoadDoesUntilItEnds() {
    LoadMeter meter = new LoadMeter(Settings.defaults(), 2);
    run(meter, 30, 1, 0);
    assertThat(meter.value()).isCloseTo(0.5, within(0.01));
    run(meter, 2, 2, 0);
    assertThat(meter.full(5)).isFalse();
    run(meter, 10, 2, 0);
    assertThat(meter.full(5)).isTrue();
    assertThat(meter.full(0)).isFalse();
    run(meter, 3, 1, 0);
    assertThat(meter.full(5)).isFalse();
  }

  @Test
  void aCrowdedAudioTickFillsANodeWithIdleCores() {
    LoadMeter meter = new LoadMeter(Settings.defaults(), 16);
    run(meter, 30, 1, 0.95);
    assertThat(meter.full(5)).isTrue();
  }

  @Test
  void theLimitsAreSettings() {
    Map<String, String> limits = Map.of("media-max-load", "0", "media-max-calls", "3");
    LoadMeter meter = new LoadMeter(Settings.defaults().with(limits), 1);
    run(meter, 60, 1, 1);
    assertThat(meter.full(2)).isFalse();
    assertThat(meter.full(3)).isTrue();
  }
}
