package org.telepresence.signaling.control;

import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import org.telepresence.common.media.BridgeEvent;
import org.telepresence.common.media.MediaBus;
import org.telepresence.common.node.Node;
import org.telepresence.signaling.state.BridgeRecord;
import org.telepresence.signaling.state.BridgeStore;
import org.telepresence.signaling.state.Member;
import org.telepresence.signaling.state.Site;

/** Takes in what media nodes tell of their bridges, unless it comes from a replaced mixer. */
public final class MixerNews {
  private final Node node;
  private final BridgeStore store;
  private final Events events;
  private final StateFeed feed;

  public MixerNews(Node node, BridgeStore store, Events events, StateFeed feed) {
    this.node = node;
    this.store = store;
    this.events = events;
    this.feed = feed;
  }

  public Future<Void> start() {
    return node.bus().subscribe(MediaBus.BRIDGE_EVENTS, this::onEvent).completion();
  }

  private void onEvent(BridgeEvent event) {
    BridgeRecord bridge = store.get(event.bridgeId());
    if (bridge.lobby() || !new Site(event.nodeId(), event.epoch()).equals(bridge.site())) {
      return;
    }
    String id = bridge.id();
    switch (event.type()) {
      case SPEAKER -> event.legs().forEach(legId -> onSpeaker(bridge, legId));
      case TALKING -> feed.onTalking(id, event.legs());
      case RECORDING_STARTED ->
          events.publishHere(
              "recording", id, JsonObject.of("state", "started", "file", event.detail()));
      case RECORDING_FAILED -> {
        events.publishHere(
            "recording", id, JsonObject.of("state", "failed", "reason", event.detail()));
        store.edit(id, draft -> draft.recording &= !bridge.liveSite().equals(draft.site));
      }
      case PLAYBACK_ENDED ->
          store.edit(
              id,
              draft -> draft.playing = event.detail().equals(draft.playing) ? null : draft.playing);
    }
  }

  /** Only the speaker's own node writes, or a lagging node would bring back an earlier speaker. */
  private void onSpeaker(BridgeRecord bridge, String legId) {
    Member member = bridge.members().get(legId);
    if (member != null && member.owner().equals(node.id())) {
      store.edit(bridge.id(), draft -> draft.speakerId = legId);
    }
  }
}
