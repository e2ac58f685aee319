package org.telepresence.media.audio.receive;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.telepresence.media.audio.receive.ReceiveCounters.Drop;

/** The packets that wait to be played, in the order of their sound. It reuses its copies. */
final class PacketQueue {
  private final List<Packet> waiting = new ArrayList<>();
  private final List<Packet> spare = new ArrayList<>();
  private final ReceiveCounters counters;
  private final int capacity;

  PacketQueue(int capacity, ReceiveCounters counters) {
    this.capacity = capacity;
    this.counters = counters;
  }

  void add(Packet packet) {
    int index = waiting.size();
    while (index > 0 && waiting.get(index - 1).start > packet.start) {
      index--;
    }
    if (index > 0 && waiting.get(index - 1).start == packet.start) {
      Packet twin = waiting.get(index - 1);
      if (twin.redundant) {
        twin.copyFrom(packet, 0, packet.length);
      } else if (!packet.redundant) {
        counters.count(Drop.DUPLICATE);
      }
      return;
    }
    Packet copy = spare.isEmpty() ? new Packet() : spare.remove(spare.size() - 1);
    copy.copyFrom(packet, 0, packet.length);
    waiting.add(index, copy);
    if (waiting.size() > capacity) {
      removeFirst();
      counters.count(Drop.OVERFLOW);
    }
  }

  @Nullable Packet first() {
    return waiting.isEmpty() ? null : waiting.get(0);
  }

  void removeFirst() {
    spare.add(waiting.remove(0));
  }

  void clear() {
    while (!waiting.isEmpty()) {
      removeFirst();
    }
  }
}
