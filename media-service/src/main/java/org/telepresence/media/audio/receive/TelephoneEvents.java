package org.telepresence.media.audio.receive;

import java.util.Arrays;

/**
 * Counts each key press once, however its packets (RFC 4733 section 2.3) are repeated, lost or
 * reordered. The marker bit is not trusted.
 *
 * <pre>
 * event(8)   E R volume(6)   duration(16)
 * </pre>
 */
final class TelephoneEvents {
  static final char NONE = 0;

  private static final String KEYS = "0123456789*#ABCD";
  private static final int LENGTH = 4;
  private static final int MAX_DURATION = 0xFFFF;

  /** The latest presses, each as its timestamp and event. */
  private final long[] seen = new long[8];

  private int count;
  private int ssrc;
  private int openEvent = -1;
  private long openTimestamp;

  TelephoneEvents() {
    Arrays.fill(seen, Long.MIN_VALUE);
  }

  static boolean isWellFormed(Packet packet) {
    return packet.length >= LENGTH;
  }

  /** The key, if this is the first that is heard of its press; else {@link #NONE}. */
  char onPacket(Packet packet) {
    int event = packet.payload[0] & 0xFF;
    if (event >= KEYS.length()) {
      return NONE;
    }
    if (packet.ssrc != ssrc) {
      ssrc = packet.ssrc;
      openEvent = -1;
      Arrays.fill(seen, Long.MIN_VALUE);
    }
    long press = packet.timestamp * KEYS.length() + event;
    boolean known = false;
    for (long earlier : seen) {
      known |= earlier == press;
    }
    // Section 2.5.1.3: a press that outlasts the duration field goes on under a new timestamp.
    boolean continued = event == openEvent && packet.timestamp - openTimestamp == MAX_DURATION;
    if (!known) {
      seen[count] = press;
      count = (count + 1) % seen.length;
      openEvent = event;
      openTimestamp = packet.timestamp;
    }
    if (packet.payload[1] < 0 && packet.timestamp == openTimestamp) {
      openEvent = -1;
    }
    return known || continued ? NONE : KEYS.charAt(event);
  }
}
