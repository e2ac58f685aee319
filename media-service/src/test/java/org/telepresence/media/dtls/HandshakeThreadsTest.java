package org.telepresence.media.dtls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.telepresence.media.dtls.HandshakeThreads.MAX;
import static org.telepresence.media.dtls.HandshakeThreads.MAX_PER_SOURCE;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class HandshakeThreadsTest {
  private final HandshakeThreads threads = new HandshakeThreads();
  private final BlockingQueue<String> begun = new LinkedBlockingQueue<>();
  private final Semaphore endings = new Semaphore(0);

  @AfterEach
  void stop() {
    threads.close();
    endings.release(MAX);
  }

  @Test
  void oneSourceLeavesAThirdOfTheThreadsToOthers() throws InterruptedException {
    stall("a", MAX);
    assertThat(next(MAX_PER_SOURCE)).containsOnly("a");

    stall("b", MAX);
    assertThat(next(MAX - MAX_PER_SOURCE)).containsOnly("b");
  }

  @Test
  void aFreedThreadGoesToTheLongestWaitingThatHasNotLeft() throws InterruptedException {
    stall("a", MAX / 2);
    stall("b", MAX / 2);
    next(MAX);
    HandshakeThreads.Turn gone = stall("gone");
    stall("first");
    stall("second");
    gone.withdraw();

    for (String expected : List.of("first", "second")) {
      endings.release();
      assertThat(next(1)).containsExactly(expected);
    }
  }

  private void stall(String source, int count) {
    for (int i = 0; i < count; i++) {
      stall(source);
    }
  }

  private HandshakeThreads.Turn stall(String source) {
    return threads.add(
        source,
        () -> {
          begun.add(source);
          endings.acquireUninterruptibly();
        });
  }

  private List<String> next(int count) throws InterruptedException {
    List<String> sources = new ArrayList<>();
    while (sources.size() < count) {
      String source = begun.poll(60, TimeUnit.SECONDS);
      assertThat(source).isNotNull();
      sources.add(source);
    }
    return sources;
  }
}
