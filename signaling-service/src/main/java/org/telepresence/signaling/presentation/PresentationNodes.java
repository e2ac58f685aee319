package org.telepresence.signaling.presentation;

import java.util.HashMap;
import java.util.Map;
import org.telepresence.common.presentation.PresentationBus.Report;
import org.telepresence.signaling.seat.Rejection;

/** The presentation nodes that take work, with the number of decks that each holds. */
final class PresentationNodes {
  private final Map<String, Integer> decks = new HashMap<>();

  void update(Report report) {
    if (report.accepting()) {
      decks.put(report.nodeId(), report.decks().size());
    } else {
      remove(report.nodeId());
    }
  }

  void remove(String nodeId) {
    decks.remove(nodeId);
  }

  /** The least busy one, which is counted as one deck busier until it next reports. */
  String take() {
    String nodeId =
        decks.entrySet().stream()
            .min(Map.Entry.comparingByValue())
            .orElseThrow(() -> new Rejection(503, "No presentation node is running"))
            .getKey();
    decks.merge(nodeId, 1, Integer::sum);
    return nodeId;
  }
}
