package org.telepresence.system.rtp;

import java.time.Duration;

/** How many packets had arrived when a reading was taken, and when the last of them did. */
public record Tally(long packets, long lastArrivalNs, long readNs) {
  /**
   * How many packets a steady stream owes since an earlier reading. Counting from arrival to
   * arrival avoids an error of one packet; the readings' own times catch a stream that has stopped.
   */
  public long dueSince(Tally earlier, Duration interval) {
    double byArrivals = (double) (lastArrivalNs - earlier.lastArrivalNs) / interval.toNanos();
    long byClock = (readNs - earlier.readNs) / interval.toNanos() - 1;
    return earlier.packets == 0 ? byClock : Math.max(Math.round(byArrivals), byClock);
  }
}
