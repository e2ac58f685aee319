package org.telepresence.media.rtp;

/** Units and landmarks on the {@link System#nanoTime} scale. */
public final class Times {
  public static final long MS = 1_000_000;
  public static final long SECOND = 1_000_000_000;

  /** A deadline that does not come. */
  public static final long NEVER = Long.MAX_VALUE;

  /** Before any real time, yet safe to subtract from one. */
  public static final long LONG_AGO = Long.MIN_VALUE / 2;

  private Times() {}

  /** Nanoseconds as ticks of a clock, rounded, without overflow. */
  public static long toTicks(long ns, int rate) {
    return Math.floorDiv(ns, SECOND) * rate
        + (Math.floorMod(ns, SECOND) * rate + SECOND / 2) / SECOND;
  }

  public static long toNs(long ticks, int rate) {
    return ticks / rate * SECOND + ticks % rate * SECOND / rate;
  }
}
