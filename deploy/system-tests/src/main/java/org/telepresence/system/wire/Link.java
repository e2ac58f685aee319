package org.telepresence.system.wire;

import java.util.Random;
import java.util.function.Consumer;

/** One direction of a network path. It is perfect at first, and may be changed at any time. */
public final class Link {
  private static final long MAX_QUEUE_NS = 200_000_000;
  private static final int IP_AND_UDP_BYTES = 28;

  private final Random random;
  private double loss;
  private long delayNs;
  private long jitterNs;
  private int kbps;
  private long busyUntilNs = System.nanoTime();
  private long dropped;

  public Link(long seed) {
    random = new Random(seed);
  }

  /** The share of packets lost, from 0 to 1. */
  public synchronized Link loss(double share) {
    loss = share;
    return this;
  }

  public synchronized Link delayMs(int ms) {
    delayNs = ms * 1_000_000L;
    return this;
  }

  /** Adds up to this much to each packet's delay, which also reorders them. */
  public synchronized Link jitterMs(int ms) {
    jitterNs = ms * 1_000_000L;
    return this;
  }

  /** A bottleneck that queues 200 ms and drops the rest; 0 removes it. */
  public synchronized Link rateKbps(int limit) {
    kbps = limit;
    return this;
  }

  public synchronized long dropped() {
    return dropped;
  }

  public void carry(byte[] packet, Consumer<byte[]> destination) {
    long transitNs = transitNs(packet.length);
    if (transitNs == 0) {
      destination.accept(packet);
    } else if (transitNs > 0) {
      Timer.PACKETS.after(transitNs, () -> destination.accept(packet));
    }
  }

  /** Negative for a packet that never arrives. */
  private synchronized long transitNs(int bytes) {
    long nowNs = System.nanoTime();
    long queuedNs = kbps == 0 ? 0 : Math.max(0, busyUntilNs - nowNs);
    if ((loss > 0 && random.nextDouble() < loss) || queuedNs > MAX_QUEUE_NS) {
      dropped++;
      return -1;
    }
    if (kbps > 0) {
      queuedNs += (bytes + IP_AND_UDP_BYTES) * 8_000_000L / kbps;
      busyUntilNs = nowNs + queuedNs;
    }
    return queuedNs + delayNs + (jitterNs == 0 ? 0 : random.nextLong(jitterNs));
  }
}
