package org.telepresence.media.transport;

import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.telepresence.media.udp.NetworkLoop;

/**
 * One leg's share of a network thread. Each task is followed by a poll; a bug ends this leg only.
 */
final class LegThread implements Executor {
  private final NetworkLoop loop;
  private final NetworkLoop.Alarm alarm;
  private final Consumer<RuntimeException> onBug;

  LegThread(NetworkLoop loop, Runnable poll, Consumer<RuntimeException> onBug) {
    this.loop = loop;
    this.onBug = onBug;
    alarm = loop.alarm(() -> guarded(poll));
  }

  NetworkLoop loop() {
    return loop;
  }

  @Override
  public void execute(Runnable task) {
    loop.execute(
        () -> {
          guarded(task);
          pollBy(System.nanoTime());
        });
  }

  /** Any thread may call. */
  void pollBy(long timeNs) {
    alarm.ringBy(timeNs);
  }

  void onBug(RuntimeException bug) {
    onBug.accept(bug);
  }

  void stopPolling() {
    alarm.cancel();
  }

  private void guarded(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException bug) {
      onBug(bug);
    }
  }
}
