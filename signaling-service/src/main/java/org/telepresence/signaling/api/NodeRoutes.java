package org.telepresence.signaling.api;

import io.vertx.core.Future;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.List;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.NodeReport;
import org.telepresence.signaling.control.Fields;
import org.telepresence.signaling.placement.Cluster;
import org.telepresence.signaling.placement.MediaNodes;
import org.telepresence.signaling.state.BridgeRecord;
import org.telepresence.signaling.state.BridgeStore;

/** {@code /nodes}. A process with both roles appears once for each. */
final class NodeRoutes {
  private final BridgeStore store;
  private final Cluster cluster;

  NodeRoutes(BridgeStore store, Cluster cluster) {
    this.store = store;
    this.cluster = cluster;
  }

  Future<Void> list(Exchange exchange) {
    JsonArray nodes = new JsonArray();
    cluster.mediaNodes().all().forEach(status -> nodes.add(media(status)));
    cluster.signalingNodes().all().forEach(id -> nodes.add(signaling(id)));
    return exchange.json(200, nodes);
  }

  private static JsonObject media(MediaNodes.Status status) {
    NodeReport report = status.report();
    List<NodeReport.Bridge> bridges =
        status.state() == MediaNodes.State.LOST ? List.of() : report.bridges();
    return new JsonObject()
        .put("id", report.nodeId())
        .put("role", "media")
        .put("state", Fields.label(status.state()))
        .put("participants", bridges.stream().mapToInt(NodeReport.Bridge::legs).sum())
        .put(
            "bridges",
            bridges.stream().filter(it -> !it.id().startsWith(BridgeRecord.LOBBY_PREFIX)).count())
        .put("load", report.load())
        .put("cores", report.cores())
        .put("codecs", report.codecs().stream().sorted().map(Codec::configName).toList());
  }

  private JsonObject signaling(String id) {
    long calls =
        store.all().stream()
            .flatMap(bridge -> bridge.members().values().stream())
            .filter(member -> member.owner().equals(id))
            .count();
    return JsonObject.of("id", id, "role", "signaling", "state", "ready", "participants", calls);
  }
}
