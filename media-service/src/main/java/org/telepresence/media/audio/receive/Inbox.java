package org.telepresence.media.audio.receive;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.telepresence.media.audio.receive.ReceiveCounters.Drop;
import org.telepresence.media.stream.ReceivedPacket;

/** Carries packets from the network to the mixing thread, which never waits for a lock. */
final class Inbox {
  static final int CAPACITY = 64;

  private final Packet[] ring = new Packet[CAPACITY];
  private final ReceiveCounters counters;
  private volatile long written;
  private volatile long read;

  Inbox(ReceiveCounters counters) {
    this.counters = counters;
    Arrays.setAll(ring, i -> new Packet());
  }

  /** Synchronized only because a leg's network thread can change with its transport. */
  synchronized void offer(ReceivedPacket packet) {
    long position = written;
    if (packet.length() > Packet.MAX_LENGTH) {
      counters.count(Drop.TOO_LARGE);
    } else if (position - read == CAPACITY) {
      counters.count(Drop.OVERFLOW);
    } else if (packet.length() > 0) {
      ring[(int) (position % CAPACITY)].copyFrom(packet);
      written = position + 1;
    }
  }

  /** The oldest packet, which stays valid until {@link #release}. */
  @Nullable Packet peek() {
    return read == written ? null : ring[(int) (read % CAPACITY)];
  }

  void release() {
    long position = read;
    read = position + 1;
  }
}
