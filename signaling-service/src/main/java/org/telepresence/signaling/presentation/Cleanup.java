package org.telepresence.signaling.presentation;

import io.vertx.core.Future;
import java.util.Optional;
import org.telepresence.common.bus.Bus;
import org.telepresence.common.media.MediaBus;
import org.telepresence.common.presentation.Presentation;
import org.telepresence.common.presentation.Presentation.State;
import org.telepresence.common.presentation.PresentationBus;
import org.telepresence.common.presentation.PresentationBus.DeckRef;
import org.telepresence.signaling.bridge.Conferences;
import org.telepresence.signaling.state.BridgeRecord;

/** Sees that no presentation outlives its sharer, and no slide or file its presentation. */
record Cleanup(Bus bus, Conferences conferences, SlideShows shows) {
  void onChange(BridgeRecord before, BridgeRecord after, boolean ownWrite) {
    Presentation was = before.presentation();
    Presentation now = after.presentation();
    if (!ownWrite || was == null) {
      return;
    }
    if (now == null || !now.deckId().equals(was.deckId())) {
      release(new Share(before.id(), was));
    } else if (withSharer(after).isEmpty()) {
      conferences.updatePresentation(after.id(), Cleanup::withSharer);
    }
  }

  void onDeparture(String nodeId) {
    for (BridgeRecord bridge : conferences.bridges()) {
      Presentation now = bridge.presentation();
      if (now != null && now.nodeId().equals(nodeId)) {
        shows.lose(new Share(bridge.id(), now).deck(), SlideShows.NODE_LOST);
      }
    }
  }

  /** Closes decks whose close was lost, as with a signaling node that died. */
  void onReport(PresentationBus.Report report) {
    for (DeckRef deck : report.decks()) {
      if (!SlideShows.holds(conferences.bridge(deck.bridgeId()), deck)) {
        // This node's copy may lag; a change is made on the cluster's own record.
        conferences
            .updatePresentation(deck.bridgeId(), Cleanup::withSharer)
            .onSuccess(
                bridge -> {
                  if (!SlideShows.holds(bridge, deck)) {
                    bus.request(report.nodeId(), PresentationBus.CLOSE, deck);
                  }
                });
      }
    }
  }

  private static Optional<Presentation> withSharer(BridgeRecord bridge) {
    return Optional.ofNullable(bridge.presentation())
        .filter(now -> bridge.members().containsKey(now.participantId()));
  }

  /** The deck is closed first, or a page on its way could come after the screen is cleared. */
  private void release(Share share) {
    Future<?> closed =
        share.presentation().state() == State.ERROR
            ? Future.succeededFuture()
            : bus.request(share.nodeId(), PresentationBus.CLOSE, share.deck());
    closed.onComplete(anyway -> clearScreen(conferences.bridge(share.bridgeId())));
  }

  private void clearScreen(BridgeRecord bridge) {
    Presentation next = bridge.presentation();
    if (bridge.site() != null && (next == null || next.state() == State.OPENING)) {
      bus.request(bridge.liveSite().nodeId(), MediaBus.SHOW_SLIDE, bridge.ref());
    }
  }
}
