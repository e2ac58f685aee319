package org.telepresence.media.node;

import io.vertx.core.Context;
import io.vertx.core.Future;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.telepresence.common.media.BridgeEvent;
import org.telepresence.common.media.BridgePlan;
import org.telepresence.common.media.LegEvent;
import org.telepresence.common.media.MediaBus;
import org.telepresence.common.node.Node;

/** Brings what happens on the engines' threads onto the event loop, and out to signaling. */
record Events(Node node, Context context) {

  void onLoop(Runnable action) {
    context.runOnContext(ignored -> action.run());
  }

  /** Completes on the event loop, with a refusal unwrapped so that it keeps its reason. */
  <T> Future<T> onLoop(CompletableFuture<T> work) {
    return Future.fromCompletionStage(work, context)
        .recover(
            failure ->
                Future.failedFuture(
                    failure instanceof CompletionException && failure.getCause() != null
                        ? failure.getCause()
                        : failure));
  }

  void publish(String bridgeId, String legId, LegEvent.Type type, String detail) {
    node.bus().publish(MediaBus.LEG_EVENTS, new LegEvent(node.id(), bridgeId, legId, type, detail));
  }

  void publish(BridgePlan plan, BridgeEvent.Type type, List<String> legs, String detail) {
    node.bus()
        .publish(
            MediaBus.BRIDGE_EVENTS,
            new BridgeEvent(node.id(), plan.id(), plan.epoch(), type, legs, detail));
  }
}
