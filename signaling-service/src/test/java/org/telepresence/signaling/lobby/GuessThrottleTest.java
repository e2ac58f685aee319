package org.telepresence.signaling.lobby;

import static org.assertj.core.api.Assertions.assertThat;
import static org.telepresence.signaling.lobby.GuessThrottle.TRY_EARNED_MS;

import org.junit.jupiter.api.Test;

class GuessThrottleTest {
  private final GuessThrottle throttle = new GuessThrottle(3);

  @Test
  void allowsABurstThenOneTryAtATime() {
    int guesses = 0;
    for (long nowMs = 0; nowMs <= 10 * TRY_EARNED_MS; nowMs += 100) {
      if (!throttle.blocked("192.0.2.1", nowMs)) {
        throttle.onFailure("192.0.2.1", nowMs);
        guesses++;
      }
    }
    assertThat(guesses).isEqualTo(3 + 10);
    assertThat(throttle.blocked("192.0.2.2", 0)).isFalse();
  }

  @Test
  void aLongRestEarnsNoMoreThanTheBurst() {
    throttle.onFailure("192.0.2.1", 0);
    long laterMs = 1000 * TRY_EARNED_MS;
    for (int i = 0; i < 3; i++) {
      assertThat(throttle.blocked("192.0.2.1", laterMs)).isFalse();
      throttle.onFailure("192.0.2.1", laterMs);
    }
    assertThat(throttle.blocked("192.0.2.1", laterMs)).isTrue();
  }

  @Test
  void anIpv6NetworkIsOneSource() {
    for (int host = 1; host <= 3; host++) {
      throttle.onFailure("2001:db8:0:1::" + host, 0);
    }
    assertThat(throttle.blocked("2001:db8:0:1::99", 0)).isTrue();
    assertThat(throttle.blocked("2001:db8:0:2::1", 0)).isFalse();
  }

  @Test
  void remembersABoundedNumberOfSources() {
    for (int i = 0; i < GuessThrottle.MAX_SOURCES + 50; i++) {
      throttle.onFailure("10.0." + i / 256 + "." + i % 256, 0);
    }
    assertThat(throttle.size()).isEqualTo(GuessThrottle.MAX_SOURCES);
  }
}
