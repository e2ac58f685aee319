package org.telepresence.signaling.sip;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.Random;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.Transport.Protocol;

/** The SIP layer in simulated time, with seeded randomness and no sockets. */
public class SipRig {
  public final SimulatedTimers timers = new SimulatedTimers();
  public final MeterRegistry metrics = new SimpleMeterRegistry();
  public final Drops drops = new Drops(metrics, timers);
  public final Transactions transactions =
      new Transactions(Settings.defaults(), timers, drops, new Random(1));

  public SimulatedPeer peer() {
    return peer(Protocol.UDP, "192.0.2.7");
  }

  public SimulatedPeer peer(Protocol protocol, String host) {
    return new SimulatedPeer(transactions, protocol, host);
  }

  public double dropped(String reason) {
    return metrics.counter("telepresence.sip.dropped", "reason", reason).count();
  }
}
