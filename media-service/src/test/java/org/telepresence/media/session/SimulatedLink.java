package org.telepresence.media.session;

import java.util.function.Consumer;
import java.util.function.Predicate;
import org.telepresence.media.rtp.Packet;
import org.telepresence.media.rtp.Times;

/** One direction of a path: a bottleneck with a drop-tail queue, then random loss and delay. */
final class SimulatedLink implements Consumer<Packet> {
  private static final int IP_AND_UDP_BYTES = 28;

  int kbps = 100_000;
  long queueNs = 300 * Times.MS;
  long delayNs = 50 * Times.MS;
  long jitterNs;
  double loss;
  Predicate<Packet> loses = packet -> false;
  long bytesOffered;

  private final Simulation simulation;
  private final Consumer<Packet> end;
  private long freeNs;

  SimulatedLink(Simulation simulation, Consumer<Packet> end) {
    this.simulation = simulation;
    this.end = end;
  }

  /** Holds everything for a while, as a radio link does. */
  void stall(long forNs) {
    freeNs = simulation.nowNs() + backlogNs() + forNs;
  }

  long backlogNs() {
    return Math.max(0, freeNs - simulation.nowNs());
  }

  @Override
  public void accept(Packet packet) {
    bytesOffered += packet.getLength();
    if (backlogNs() > queueNs) {
      return;
    }
    long bits = 8L * (packet.getLength() + IP_AND_UDP_BYTES);
    freeNs = simulation.nowNs() + backlogNs() + bits * Times.MS / kbps;
    if (simulation.random.nextDouble() >= loss && !loses.test(packet)) {
      simulation.at(
          freeNs + delayNs + simulation.random.nextLong(jitterNs + 1), () -> end.accept(packet));
    }
  }
}
