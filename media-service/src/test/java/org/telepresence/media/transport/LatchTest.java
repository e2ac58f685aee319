package org.telepresence.media.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.telepresence.media.rtp.Times.MS;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.junit.jupiter.api.Test;

class LatchTest {
  private final Latch latch = new Latch();

  private static InetSocketAddress port(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }

  /** Returns where we send afterwards. */
  private int hear(int from, long atMs) {
    if (latch.admits(port(from), atMs * MS)) {
      latch.onValid(port(from), atMs * MS);
    }
    return latch.destination(true).getPort();
  }

  @Test
  void theAddressInTheSdpWinsOverAStrangerWhoCameFirst() {
    latch.negotiate(1, port(1), 0);

    assertThat(hear(666, 10)).isEqualTo(666);
    assertThat(hear(1, 20)).isEqualTo(1);
    assertThat(hear(666, 60_000)).isEqualTo(1);
  }

  @Test
  void aSessionRefreshGivesAStrangerNoChance() {
    latch.negotiate(1, port(1), 0);
    hear(2, 990);
    latch.negotiate(2, port(1), 1000 * MS);

    for (int ms = 1005; ms < 4000; ms += 20) {
      assertThat(hear(666, ms)).isEqualTo(2);
      hear(2, ms + 5);
    }
    assertThat(hear(666, 9000)).isEqualTo(2);
  }

  @Test
  void stragglersFromTheOldAddressDoNotHoldTheLatch() {
    latch.negotiate(1, port(1), 0);
    hear(2, 990);
    latch.negotiate(2, port(3), 1000 * MS);

    assertThat(hear(2, 1010)).isEqualTo(3);
    assertThat(hear(4, 1020)).isEqualTo(4);
    assertThat(hear(2, 1030)).isEqualTo(4);
  }
}
