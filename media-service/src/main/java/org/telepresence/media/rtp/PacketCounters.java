package org.telepresence.media.rtp;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The node's packet metrics. Any thread may count. */
public final class PacketCounters {
  /** What was done about loss. In lower case it is the metric's {@code kind} tag. */
  public enum Repair {
    NACK_SENT,
    RECOVERED_BY_RETRANSMISSION,
    RECOVERED_BY_FEC,
    ABANDONED,
    KEY_FRAME_REQUESTED,
    RETRANSMITTED,
    FEC_SENT
  }

  private final List<Counter> drops;
  private final List<Counter> repairs;
  private final Counter received;
  private final Counter sent;

  public PacketCounters(MeterRegistry metrics) {
    drops = counters(metrics, "telepresence.packets.dropped", "reason", Drop.values());
    repairs = counters(metrics, "telepresence.packets.repair", "kind", Repair.values());
    received = metrics.counter("telepresence.packets.received");
    sent = metrics.counter("telepresence.packets.sent");
  }

  public void drop(Drop reason) {
    drops.get(reason.ordinal()).increment();
  }

  public void count(Repair kind) {
    repairs.get(kind.ordinal()).increment();
  }

  public void received(int packets) {
    received.increment(packets);
  }

  public void sent() {
    sent.increment();
  }

  public long dropped(Drop reason) {
    return (long) drops.get(reason.ordinal()).count();
  }

  public long counted(Repair kind) {
    return (long) repairs.get(kind.ordinal()).count();
  }

  private static List<Counter> counters(
      MeterRegistry metrics, String name, String tag, Enum<?>[] values) {
    return Arrays.stream(values)
        .map(value -> metrics.counter(name, tag, value.name().toLowerCase(Locale.ROOT)))
        .toList();
  }
}
