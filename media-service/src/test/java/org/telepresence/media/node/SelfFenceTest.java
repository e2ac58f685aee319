package org.telepresence.media.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class SelfFenceTest {
  private static final class FakeLeg implements SelfFence.Guarded {
    boolean sending = true;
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

  private final SelfFence fence = new SelfFence(0);
  private final FakeLeg stayed = new FakeLeg();
  private final FakeLeg other = new FakeLeg();
  private boolean connected = true;
  private long nowNs;

  private void tickAfter(long millis) {
    nowNs += millis * 1_000_000;
    List<FakeLeg> legs = List.of(stayed, other);
    legs.forEach(leg -> leg.packets += leg.sending ? 25 : 0);
    if (connected) {
      fence.onSignalingHeartbeat(nowNs);
    }
    fence.tick(nowNs, legs);
  }

  private void run(int seconds) {
    for (int tick = 0; tick < seconds * 2; tick++) {
      tickAfter(500);
    }
  }

  @Test
  void neitherAShortPauseNorASilentCallerSuspendsALeg() {
    run(5);
    other.sending = false;
    tickAfter(2000);
    run(5);
    assertThat(other.suspended).isFalse();
  }

  @Test
  void afterAFreezeOnlyCallersWhoStillSendAreServed() {
    run(5);
    other.sending = false;
    tickAfter(8000);
    assertThat(stayed.suspended).isTrue();

    other.packets += 200; // What had piled up in its socket.
    run(2);
    assertThat(stayed.suspended).isFalse();
    assertThat(other.suspended).isTrue();

    run(20);
    assertThat(other.suspended).as("no fence has come, so it is a listener").isFalse();
  }

  @Test
  void aCallerWhoIsMovedAwayDuringACutGetsNothingMoreUntilItHeals() {
    run(5);
    connected = false;
    run(4);
    other.sending = false;
    run(1);
    assertThat(other.suspended).isTrue();
    run(120);
    assertThat(other.suspended).isTrue();
    assertThat(stayed.suspended).isFalse();

    other.sending = true;
    tickAfter(500);
    assertThat(other.suspended).isFalse();
  }

  @Test
  void aListenerOutlivesTheSignalingNode() {
    run(5);
    other.sending = false;
    run(1);
    connected = false;
    run(60);
    assertThat(other.suspended).isFalse();
  }
}
