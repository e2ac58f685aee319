package org.telepresence.system.process;

import java.io.IOException;
import java.io.UncheckedIOException;

/** Makes I/O faults unchecked: to a test or a benchmark each of them is simply a failure. */
public final class Io {
  /** I/O with a result. */
  public interface Query<T> {
    T get() throws IOException, InterruptedException;
  }

  /** I/O without a result. */
  public interface Action {
    void run() throws IOException, InterruptedException;
  }

  private Io() {}

  public static <T> T get(Query<T> query) {
    try {
      return query.get();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted", e);
    }
  }

  public static void run(Action action) {
    get(
        () -> {
          action.run();
          return action;
        });
  }
}
