package org.telepresence.signaling.presentation;

import io.vertx.core.json.JsonObject;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.node.Node;
import org.telepresence.common.presentation.Presentation;
import org.telepresence.common.text.Text;
import org.telepresence.signaling.bridge.Conferences;
import org.telepresence.signaling.state.BridgeRecord;
import org.telepresence.signaling.state.Member;

/** Sends {@code res_presentation_state}. */
record Notices(Node node, Conferences conferences) {
  private static final Logger LOG = LoggerFactory.getLogger(Notices.class);

  /**
   * Tells the sharer, and whoever else asked; a request's own {@code id} is echoed to its sender.
   */
  void state(BridgeRecord bridge, Presentation now, @Nullable Member asker, @Nullable Long id) {
    if (asker != null) {
      conferences.sendInfo(asker, message(now).put("id", id != null ? id : now.number()));
    }
    Member sharer = bridge.members().get(now.participantId());
    if (sharer != null && (asker == null || !asker.id().equals(sharer.id()))) {
      conferences.sendInfo(sharer, message(now));
    }
  }

  void error(BridgeRecord bridge, Presentation failed, String reason) {
    node.metrics().counter("telepresence.presentation.errors").increment();
    Member sharer = bridge.members().get(failed.participantId());
    if (sharer != null) {
      LOG.warn(
          "Presentation {} of call {} failed: {}",
          Text.printable(failed.name()),
          Text.printable(sharer.callId()),
          reason);
      conferences.sendInfo(
          sharer, message(failed.in(Presentation.State.ERROR)).put("reason", reason));
    }
  }

  private static JsonObject message(Presentation presentation) {
    return new JsonObject()
        .put("action", "res_presentation_state")
        .put("id", presentation.number())
        .put("name", presentation.name())
        .put("state", presentation.state().label())
        .put("page_index", presentation.pageIndex())
        .put("page_count", presentation.pageCount());
  }
}
