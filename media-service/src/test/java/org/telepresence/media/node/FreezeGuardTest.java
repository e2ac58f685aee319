package org.telepresence.media.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class FreezeGuardTest {
  private static final class FakeLeg implements FreezeGuard.Guarded {
    long packets;
    boolean suspended;

    @Override
    public long packetsReceived() {
      return packets;
    }

    @Override
    public void setSuspended(boolean suspended) {
      this.suspended = suspended;
    }
  }

  private final FreezeGuard guard = new FreezeGuard();
  private final FakeLeg stayed = new FakeLeg();
  private final FakeLeg moved = new FakeLeg();
  private long nowNs;

  private void tickAfter(long millis) {
    nowNs += millis * 1_000_000;
    stayed.packets++;
    guard.tick(nowNs, List.of(stayed, moved));
  }

  @Test
  void aShortPauseSilencesNobody() {
    tickAfter(500);
    tickAfter(2000);
    assertThat(moved.suspended).isFalse();
  }

  @Test
  void afterAFreezeOnlyCallersWhoStillSendAreServed() {
    tickAfter(500);
    tickAfter(8000);
    assertThat(stayed.suspended).isTrue();

    tickAfter(1);
    moved.packets += 200; // What had piled up in its socket.
    tickAfter(500);
    tickAfter(500);
    assertThat(stayed.suspended).isFalse();
    assertThat(moved.suspended).isTrue();
  }

  @Test
  void aListenerWhoSendsNothingIsServedAgainOnceNoFenceHasCome() {
    tickAfter(500);
    tickAfter(8000);
    for (int tick = 0; tick < 42; tick++) {
      tickAfter(500);
    }
    assertThat(moved.suspended).isFalse();
  }
}
