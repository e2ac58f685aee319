package org.telepresence.common.node;

import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Vertx;
import java.util.function.Consumer;
import org.telepresence.common.bus.Bus;
import org.telepresence.common.config.Settings;

/**
 * What a process hands to each of its services.
 *
 * @param id unique to this run of this process; bus commands are addressed to it
 * @param metrics meter names start with {@code telepresence.}
 * @param console prints a start-up line, such as a listening address, whatever the log level
 * @param departures tells when the cluster has lost a node
 * @param heap how much of it each role may fill
 * @param controlPorts takes each port that was left to the system, once it is bound
 */
public record Node(
    String id,
    Vertx vertx,
    Bus bus,
    Settings settings,
    MeterRegistry metrics,
    Consumer<String> console,
    Departures departures,
    Heap heap,
    ControlPorts controlPorts) {

  /** A node that has bound no port yet. */
  public Node(
      String id,
      Vertx vertx,
      Bus bus,
      Settings settings,
      MeterRegistry metrics,
      Consumer<String> console,
      Departures departures,
      Heap heap) {
    this(id, vertx, bus, settings, metrics, console, departures, heap, new ControlPorts());
  }
}
