package org.telepresence.media.rtp;

/**
 * The wall clock of our sender reports. It is tied to the monotonic clock once, so that setting the
 * system's time disturbs neither lip sync nor round trips.
 */
public final class NtpClock {
  private static final long SECONDS_FROM_1900_TO_1970 = 2_208_988_800L;

  private final long offsetNs;

  public NtpClock(long unixMillis, long nowNs) {
    offsetNs = SECONDS_FROM_1900_TO_1970 * Times.SECOND + unixMillis * Times.MS - nowNs;
  }

  /** The 64-bit NTP timestamp of a local time. */
  public long at(long nowNs) {
    long ns = nowNs + offsetNs;
    return (ns / Times.SECOND) << 32 | ((ns % Times.SECOND) << 32) / Times.SECOND;
  }

  /** The middle 32 bits, as report blocks carry them. */
  public static int compact(long ntp) {
    return (int) (ntp >>> 16);
  }

  static long toNs(long ntp) {
    return (ntp >>> 32) * Times.SECOND + (((ntp & 0xffffffffL) * Times.SECOND) >>> 32);
  }
}
