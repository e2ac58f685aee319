package org.telepresence.common.node;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Tells listeners the id of each node that leaves the cluster, on the cluster's own thread. */
public final class Departures {
  private final List<Consumer<String>> listeners = new CopyOnWriteArrayList<>();

  public void listen(Consumer<String> listener) {
    listeners.add(listener);
  }

  public void announce(String nodeId) {
    listeners.forEach(listener -> listener.accept(nodeId));
  }
}
