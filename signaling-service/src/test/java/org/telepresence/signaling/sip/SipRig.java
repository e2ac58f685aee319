package org.telepresence.signaling.sip;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.Random;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.Transport.Protocol;
import org.telepresence.common.node.Heap;

/** The SIP layer in simulated time, with seeded randomness and no sockets. */
public class SipRig {
  public final SimulatedTimers timers = new SimulatedTimers();
  public final MeterRegistry metrics = new SimpleMeterRegistry();
  public final Drops drops = new Drops(metrics, timers);
  public final Transactions transactions;

  public SipRig() {
    this(1024);
  }

  public SipRig(int heapMiB) {
    transactions =
        new Transactions(
            Settings.defaults(), Heap.alone((long) heapMiB << 20), timers, drops, new Random(1));
  }

  public SimulatedPeer peer() {
    return peer(Protocol.UDP, "192.0.2.7");
  }

  public SimulatedPeer peer(Protocol protocol, String host) {
    return new SimulatedPeer(transactions, protocol, host);
  }

  public double dropped(String reason) {
    return metrics.counter("telepresence.sip.dropped", "reason", reason).count();
  }

  /** Every share has been given back. */
  public void assertHeapIsFree() {
    assertThat(transactions.heldBytes()).isZero();
  }
}
