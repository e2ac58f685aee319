package org.telepresence.presentation.child;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.telepresence.common.bus.Refusal;

class SupervisorTest {
  private static final Duration LONG = Duration.ofMinutes(10);

  private static final class Fake implements Child {
    final CountDownLatch killed = new CountDownLatch(1);

    @Override
    public void prepare() {}

    @Override
    public boolean alive() {
      return killed.getCount() > 0;
    }

    @Override
    public void kill() {
      killed.countDown();
    }

    Fake hang() throws InterruptedException {
      killed.await();
      return this;
    }
  }

  private final Supervisor<Fake> supervisor = new Supervisor<>("The fake", Fake::new);
  private Fake first;

  @BeforeEach
  void start() {
    supervisor.start();
    first = current();
  }

  @AfterEach
  void stop() {
    supervisor.close();
  }

  @Test
  void aChildThatHangsIsReplaced() {
    assertThatThrownBy(supervisor.submit(Duration.ofMillis(1), Fake::hang)::join)
        .hasMessageContaining("takes more than");
    assertThat(first.alive()).isFalse();
    assertThat(current().alive()).isTrue();
  }

  @Test
  void aCancelledJobDoesNotHoldUpTheNextForLong() {
    CompletableFuture<Void> running = new CompletableFuture<>();
    CompletableFuture<Fake> job =
        supervisor.submit(
            LONG,
            child -> {
              running.complete(null);
              return child.hang();
            });
    running.join();
    job.cancel(false);
    assertThat(current()).isNotSameAs(first);
  }

  @Test
  void aRefusalKeepsTheChild() {
    CompletableFuture<Object> job =
        supervisor.submit(
            LONG,
            child -> {
              throw new Refusal(Refusal.Reason.INVALID, "no");
            });
    assertThatThrownBy(job::join).hasRootCauseMessage("no");
    assertThat(current()).isSameAs(first);
  }

  @Test
  void aChildThatDoesNotStartFailsEachJob() {
    try (Supervisor<Fake> broken =
        new Supervisor<>(
            "The fake",
            () -> {
              throw new IOException("missing");
            })) {
      broken.start();
      assertThatThrownBy(broken.submit(LONG, child -> child)::join)
          .hasRootCauseMessage("The fake does not start on the server");
    }
  }

  private Fake current() {
    return supervisor.submit(LONG, child -> child).join();
  }
}
