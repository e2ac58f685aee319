package org.telepresence.common.media;

import java.util.List;
import java.util.Optional;

/** All that offer and answer settled for one leg. Reserved transports that it omits are freed. */
public record LegMedia(List<TransportPlan> transports, List<StreamPlan> streams) {
  public Optional<StreamPlan> stream(StreamPlan.Kind kind) {
    return streams.stream().filter(stream -> stream.kind() == kind).findFirst();
  }
}
