package org.telepresence.signaling.sdp;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.LegMedia;
import org.telepresence.common.media.StreamPlan;
import org.telepresence.common.media.TransportPlan;

/** The outcome of one offer and its answer. */
public final class Agreement {
  private final Proposal local;
  private final LegMedia media;
  private final int negotiation;

  Agreement(Proposal local, LegMedia media, int negotiation) {
    this.local = local;
    this.media = media;
    this.negotiation = negotiation;
  }

  public LegMedia media() {
    return media;
  }

  /** The same, now that the peer has shown that it got our side of it. */
  public Agreement confirmed() {
    List<TransportPlan> transports = new ArrayList<>();
    for (TransportPlan plan : media.transports()) {
      transports.add(
          new TransportPlan(
              plan.id(),
              plan.address(),
              plan.rtpPort(),
              plan.rtcpPort(),
              plan.rtcpMux(),
              plan.negotiation(),
              true,
              plan.ice(),
              plan.sdes(),
              plan.dtls()));
    }
    return new Agreement(local, new LegMedia(transports, media.streams()), negotiation);
  }

  public boolean isConfirmed() {
    return media.transports().stream().allMatch(TransportPlan::confirmed);
  }

  public boolean isHeld() {
    return media.streams().stream().anyMatch(StreamPlan::held);
  }

  /** Our side, reduced to what the peer took. */
  Proposal local() {
    return local;
  }

  int negotiation() {
    return negotiation;
  }

  Line.@Nullable Stream streamAt(int index) {
    return index < local.lines().size() ? local.lines().get(index).stream() : null;
  }

  Optional<TransportPlan> transport(String id) {
    return media.transports().stream().filter(plan -> plan.id().equals(id)).findFirst();
  }
}
