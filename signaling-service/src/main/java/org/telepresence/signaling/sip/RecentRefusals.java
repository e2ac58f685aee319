package org.telepresence.signaling.sip;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The latest INVITEs that were turned away for lack of room, without a transaction. A repetition
 * must meet the same answer (RFC 3261, 8.2.7): its sender has given up, and would leave the call
 * standing if room had come free meanwhile.
 */
final class RecentRefusals {
  private static final int MAX = 2048;

  private record Refused(String reason, long untilMs) {}

  private final Timers timers;
  private final Map<String, Refused> byTag = new LinkedHashMap<>();

  RecentRefusals(Timers timers) {
    this.timers = timers;
  }

  void add(String tag, String reason) {
    byTag.putIfAbsent(tag, new Refused(reason, timers.nowMs() + Timers.TRANSACTION_TIMEOUT_MS));
    if (byTag.size() > MAX) {
      byTag.remove(byTag.keySet().iterator().next());
    }
  }

  @Nullable String reasonFor(String tag) {
    Refused refused = byTag.get(tag);
    if (refused != null && timers.nowMs() >= refused.untilMs) {
      byTag.remove(tag);
      return null;
    }
    return refused == null ? null : refused.reason;
  }
}
