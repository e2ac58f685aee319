package org.telepresence.signaling.presentation;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.Router;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.bus.Done;
import org.telepresence.common.node.Node;
import org.telepresence.common.presentation.PresentationBus;
import org.telepresence.signaling.bridge.Conferences;
import org.telepresence.signaling.control.Fields;

/** Wires slide sharing into the signaling service. Everything runs on its context. */
public final class Presentations {
  private final Node node;
  private final Conferences conferences;
  private final PresentationNodes nodes = new PresentationNodes();
  private final SlideShows shows;
  private final Cleanup cleanup;

  public Presentations(Node node, Conferences conferences) {
    this.node = node;
    this.conferences = conferences;
    this.shows = new SlideShows(node, conferences, nodes);
    this.cleanup = new Cleanup(node.bus(), conferences, shows);
  }

  public Future<Void> start() {
    conferences.onInfo(
        "req_presentation_goto",
        (sender, message) ->
            shows.turn(
                sender,
                new Fields(message).integer("page_index", 0, Integer.MAX_VALUE),
                id(message)));
    conferences.onInfo(
        "req_presentation_close", (sender, message) -> shows.close(sender, id(message)));
    conferences.onMoved(bridge -> shows.show(bridge, null, null));
    conferences.onChange(cleanup::onChange);

    Context context = node.vertx().getOrCreateContext();
    node.departures()
        .listen(
            nodeId ->
                context.runOnContext(
                    now -> {
                      nodes.remove(nodeId);
                      cleanup.onDeparture(nodeId);
                    }));
    return Future.all(
            node.bus().subscribe(PresentationBus.REPORTS, this::onReport).completion(),
            node.bus()
                .subscribe(PresentationBus.ABANDONED, it -> shows.lose(it.deck(), it.reason()))
                .completion())
        .onSuccess(listening -> node.bus().publish(PresentationBus.ROLL_CALL, Done.DONE))
        .mapEmpty();
  }

  /** Takes POST and OPTIONS on any path, so it comes after routes that need those methods. */
  public void mount(Router router) {
    new UploadRoutes(node, conferences, shows).mount(router);
  }

  private void onReport(PresentationBus.Report report) {
    nodes.update(report);
    cleanup.onReport(report);
  }

  private static @Nullable Long id(JsonObject message) {
    Object id = message.getValue("id");
    if (id instanceof Integer || id instanceof Long) {
      return ((Number) id).longValue();
    } else if (id != null) {
      throw new Fields.Invalid("id", "a whole number");
    }
    return null;
  }
}
