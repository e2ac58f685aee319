package org.telepresence.signaling.presentation;

import org.telepresence.common.presentation.Presentation;
import org.telepresence.common.presentation.PresentationBus.DeckRef;

/** A presentation as it was at one moment, with its bridge. */
record Share(String bridgeId, Presentation presentation) {
  DeckRef deck() {
    return new DeckRef(presentation.deckId(), bridgeId);
  }

  String nodeId() {
    return presentation.nodeId();
  }
}
