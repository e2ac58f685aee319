package org.telepresence.presentation;

import static org.telepresence.common.bus.Done.DONE;

import io.vertx.core.Context;
import io.vertx.core.Future;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.telepresence.common.bus.Bus;
import org.telepresence.common.bus.Done;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.bus.Refusal.Reason;
import org.telepresence.common.config.PresentationKeys;
import org.telepresence.common.node.Node;
import org.telepresence.common.node.Service;
import org.telepresence.common.presentation.PresentationBus;
import org.telepresence.common.presentation.PresentationBus.Abandoned;
import org.telepresence.common.presentation.PresentationBus.Begin;
import org.telepresence.common.presentation.PresentationBus.DeckRef;
import org.telepresence.common.presentation.PresentationBus.Report;
import org.telepresence.presentation.office.Office;
import org.telepresence.presentation.render.Renderer;
import org.telepresence.presentation.store.DeckStore;

/** Serves {@link PresentationBus}. It is ready at once; LibreOffice warms up behind it. */
public final class PresentationService implements Service {
  static final int MAX_DECKS = 100;
  private static final long REPORT_INTERVAL_MS = 5000;

  private final Node node;
  private final Office office;
  private final Renderer renderer;
  private final DeckStore store;
  private final Map<String, Deck> decks = new HashMap<>();
  private volatile boolean ready;

  public PresentationService(Node node) {
    this.node = node;
    this.office = new Office(node.settings());
    this.renderer = new Renderer(PresentationKeys.timeout(node.settings()));
    this.store = new DeckStore(node.settings().get(PresentationKeys.BASE_FOLDER), node.id());
  }

  @Override
  public Future<?> deploy(Context context) {
    ready = true;
    if (!node.settings().get(PresentationKeys.ENABLED)) {
      return Future.succeededFuture();
    }
    if (!office.installed()) {
      node.console().accept(Office.NOT_INSTALLED);
    }
    renderer.start();
    office.start();
    node.metrics().gauge("telepresence.presentations", decks, Map::size);
    context.executeBlocking(store::removeLeftovers);
    return serve(context)
        .onSuccess(serving -> node.vertx().setPeriodic(1, REPORT_INTERVAL_MS, timer -> report()));
  }

  private Future<?> serve(Context context) {
    Bus bus = node.bus();
    return Future.all(
        bus.serve(PresentationBus.BEGIN, request -> begin(context, request)).completion(),
        bus.serveBytes(
                PresentationBus.CHUNK,
                (chunk, bytes) -> deck(chunk.deckId()).write(chunk.offset(), bytes))
            .completion(),
        bus.serve(PresentationBus.OPEN, ref -> deck(ref.deckId()).open()).completion(),
        bus.serve(PresentationBus.SHOW, show -> deck(show.deckId()).show(show)).completion(),
        bus.serve(PresentationBus.CLOSE, this::close).completion(),
        bus.subscribe(PresentationBus.ROLL_CALL, call -> report()).completion());
  }

  @Override
  public boolean ready() {
    return ready;
  }

  @Override
  public Future<?> drain() {
    ready = false;
    report();
    return Future.join(
        refs().stream().map(ref -> abandon(ref, "the presentation node was stopped")).toList());
  }

  @Override
  public Future<?> undeploy(Context context) {
    office.close();
    renderer.close();
    return context.executeBlocking(
        () -> {
          store.close();
          return DONE;
        });
  }

  private Future<Done> begin(Context context, Begin request) {
    Deck deck = decks.get(request.deck().deckId());
    if (deck == null) {
      if (!ready || decks.size() >= MAX_DECKS) {
        throw new Refusal(Reason.FULL, "too many presentations are open");
      }
      deck = new Deck(request, node, context, store, office, renderer);
      decks.put(request.deck().deckId(), deck);
    }
    return deck.created();
  }

  private Deck deck(String id) {
    Deck deck = decks.get(id);
    if (deck == null) {
      throw new Refusal(Reason.NOT_FOUND, "the presentation is closed");
    }
    return deck;
  }

  private Future<Done> close(DeckRef ref) {
    Deck deck = decks.remove(ref.deckId());
    return deck == null ? Future.succeededFuture(DONE) : deck.close();
  }

  private Future<Done> abandon(DeckRef ref, String reason) {
    node.bus().publish(PresentationBus.ABANDONED, new Abandoned(ref, reason));
    return close(ref);
  }

  private void report() {
    for (Deck deck : List.copyOf(decks.values())) {
      if (deck.stalled(System.nanoTime())) {
        abandon(deck.ref(), "the upload stalled");
      }
    }
    node.bus().publish(PresentationBus.REPORTS, new Report(node.id(), ready, refs()));
  }

  private List<DeckRef> refs() {
    return decks.values().stream().map(Deck::ref).toList();
  }
}
