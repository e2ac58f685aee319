package org.telepresence.system.wire;

import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import org.telepresence.system.process.Io;

/** The one thread that reads every socket of the kit. Its callbacks must not block. */
public final class Reactor {
  private static final Selector SELECTOR = Io.get(Selector::open);

  static {
    Thread thread = new Thread(Reactor::loop, "kit-sockets");
    thread.setDaemon(true);
    thread.start();
  }

  private Reactor() {}

  public static void watch(SelectableChannel channel, Runnable onReadable) {
    Io.run(
        () ->
            channel.configureBlocking(false).register(SELECTOR, SelectionKey.OP_READ, onReadable));
    SELECTOR.wakeup();
  }

  /** Closes a channel; the wake-up makes the selector release its port. */
  public static void close(SelectableChannel channel) {
    Io.run(channel::close);
    SELECTOR.wakeup();
  }

  private static void loop() {
    while (SELECTOR.isOpen()) {
      Io.run(() -> SELECTOR.select(key -> Timer.reporting((Runnable) key.attachment()).run()));
    }
  }
}
