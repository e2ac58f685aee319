package org.telepresence.common.node;

import java.util.EnumSet;
import java.util.Set;

/**
 * Divides the Java heap among what peers can make a process hold, so that all limits can be reached
 * at once. Each holder weighs its items by an estimate.
 *
 * @param uses those of the roles that the process runs
 */
public record Heap(long maxBytes, Set<Use> uses) {
  /** For what a node holds without any peer, and for the collector to work in. */
  private static final long RESERVED_BYTES = 48 << 20;

  /** Signaling's come first, then media's. Each gets so many parts. */
  public enum Use {
    CALLS(16),
    REQUESTS(16),
    CONNECTIONS(9),
    BACKLOG(4),
    REGISTRATIONS(4),
    BRIDGES(2),
    PASSWORDS(1),
    LEGS(36),
    HELD_PACKETS(4),
    UNFINISHED_FRAMES(4),
    WAITING_FRAMES(4);

    private final int parts;

    Use(int parts) {
      this.parts = parts;
    }
  }

  /** Legs count as part of their calls here, which lets signaling limit each source's. */
  public static Heap alone(long maxBytes) {
    return new Heap(maxBytes, EnumSet.complementOf(EnumSet.of(Use.LEGS)));
  }

  public static Heap clustered(long maxBytes, boolean signaling, boolean media) {
    Set<Use> uses = EnumSet.noneOf(Use.class);
    if (signaling) {
      uses.addAll(EnumSet.range(Use.CALLS, Use.PASSWORDS));
    }
    if (media) {
      uses.addAll(EnumSet.range(Use.LEGS, Use.WAITING_FRAMES));
    }
    return new Heap(maxBytes, uses);
  }

  public boolean has(Use use) {
    return uses.contains(use);
  }

  public long bytesFor(Use use) {
    if (!has(use)) {
      throw new IllegalArgumentException("this process has no share for " + use);
    }
    long shared = Math.max(maxBytes - RESERVED_BYTES, maxBytes / 4);
    return shared / uses.stream().mapToInt(each -> each.parts).sum() * use.parts;
  }

  /** How many items of one size fit, up to a number that no heap raises. */
  public int countFor(Use use, int bytesEach, int most) {
    return (int) Math.min(most, bytesFor(use) / bytesEach);
  }
}
