package org.telepresence.media.natives;

import java.util.concurrent.atomic.AtomicLong;

/** Counts the process's open codecs, scalers, canvases and the like, so that a leak shows. */
public final class NativeObjects {
  private static final AtomicLong LIVE = new AtomicLong();

  private NativeObjects() {}

  public static void opened() {
    LIVE.incrementAndGet();
  }

  public static void closed() {
    LIVE.decrementAndGet();
  }

  public static long live() {
    return LIVE.get();
  }
}
