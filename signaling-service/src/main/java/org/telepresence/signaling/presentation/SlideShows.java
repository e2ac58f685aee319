package org.telepresence.signaling.presentation;

import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.bus.Command;
import org.telepresence.common.bus.Done;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.config.PresentationKeys;
import org.telepresence.common.config.VideoKeys;
import org.telepresence.common.config.VideoSize;
import org.telepresence.common.node.Node;
import org.telepresence.common.presentation.Presentation;
import org.telepresence.common.presentation.Presentation.State;
import org.telepresence.common.presentation.PresentationBus;
import org.telepresence.common.presentation.PresentationBus.Begin;
import org.telepresence.common.presentation.PresentationBus.DeckRef;
import org.telepresence.common.presentation.PresentationBus.Show;
import org.telepresence.signaling.bridge.Conferences;
import org.telepresence.signaling.seat.Rejection;
import org.telepresence.signaling.state.Attendee;
import org.telepresence.signaling.state.BridgeRecord;
import org.telepresence.signaling.state.Member;

/**
 * A presentation's steps from upload to close. Each is an atomic change of the bridge record, so
 * any signaling node may take it, and the one whose change wins tells the sharer. {@link Cleanup}
 * follows up on whatever leaves the record.
 */
final class SlideShows {
  static final String NODE_LOST = "the presentation node was lost";
  private static final Duration DISK_TIMEOUT = Duration.ofSeconds(30);

  /** For waiting behind other bridges' documents; the node itself limits each one's time. */
  private static final Duration QUEUE_TIMEOUT = Duration.ofMinutes(10);

  /** For as long as callers wait for a media node. */
  private static final int SHOW_ATTEMPTS = 30;

  private static final long RETRY_MS = 1000;

  private final Node node;
  private final Conferences conferences;
  private final PresentationNodes nodes;
  private final Notices notices;
  private long lastNumber;

  SlideShows(Node node, Conferences conferences, PresentationNodes nodes) {
    this.node = node;
    this.conferences = conferences;
    this.nodes = nodes;
    this.notices = new Notices(node, conferences);
  }

  /** Throws the rejection that an upload of this size would meet now. */
  void check(Attendee sharer, String name, long size) {
    checkFree(sharer.bridge(), sharer.member());
    try {
      PresentationKeys.checkSize(node.settings(), size);
    } catch (Refusal tooLarge) {
      notices.error(sharer.bridge(), fresh(sharer, "", name), reasonOf(tooLarge));
      throw new Rejection(413, reasonOf(tooLarge));
    }
  }

  /** Takes the bridge's one place, and has a presentation node wait for the bytes. */
  Future<Share> begin(Attendee sharer, String name) {
    Share share = new Share(sharer.bridge().id(), fresh(sharer, nodes.take(), name));
    return conferences
        .updatePresentation(
            share.bridgeId(),
            bridge -> {
              checkFree(bridge, sharer.member());
              return Optional.of(share.presentation());
            })
        .compose(
            bridge -> {
              notices.state(bridge, share.presentation(), null, null);
              VideoSize size = conferences.settings(bridge).get(VideoKeys.SIZE);
              Begin begin =
                  new Begin(
                      share.deck(), sharer.member().user(), name, size.width(), size.height());
              return node.bus()
                  .request(
                      share.nodeId(), PresentationBus.BEGIN, begin, Buffer.buffer(), DISK_TIMEOUT)
                  .onFailure(failure -> fail(share.deck(), failure));
            })
        .map(share);
  }

  Future<Done> store(Share share, long offset, Buffer bytes) {
    PresentationBus.Chunk chunk = new PresentationBus.Chunk(share.deck().deckId(), offset);
    return node.bus().request(share.nodeId(), PresentationBus.CHUNK, chunk, bytes, DISK_TIMEOUT);
  }

  /** The upload is complete. */
  void open(Share share) {
    ask(share, PresentationBus.OPEN, share.deck())
        .onFailure(failure -> fail(share.deck(), failure))
        .compose(opened -> change(share.deck(), now -> Optional.of(now.opened(opened.pageCount()))))
        .onSuccess(
            bridge -> {
              notices.state(bridge, current(bridge), null, null);
              show(bridge, null, null);
            });
    // Page 0 of a long deck exists before the page count does, and need not wait for it.
    BridgeRecord bridge = conferences.bridge(share.bridgeId());
    if (bridge.site() != null) {
      send(share, bridge);
    }
  }

  Future<?> turn(Attendee sender, int page, @Nullable Long id) {
    return conferences
        .updatePresentation(
            sender.bridge().id(),
            bridge -> {
              Presentation now = controlled(bridge, sender.member());
              if (now.state() == State.OPENING || now.state() == State.ERROR) {
                throw new Rejection(409, "Presentation Not Open");
              } else if (page >= now.pageCount()) {
                throw new Rejection(400, "No Such Page");
              }
              return Optional.of(now.turnedTo(page));
            })
        .onSuccess(bridge -> show(bridge, sender.member(), id));
  }

  /**
   * Puts the record's page on screen. A media node that does not take it is asked again; if that
   * node fails, its replacement is sent the page.
   */
  void show(BridgeRecord bridge, @Nullable Member asker, @Nullable Long id) {
    show(bridge, asker, id, SHOW_ATTEMPTS);
  }

  private void show(BridgeRecord bridge, @Nullable Member asker, @Nullable Long id, int attempts) {
    Presentation wanted = bridge.presentation();
    if (wanted == null || wanted.pageCount() == 0 || wanted.state() == State.ERROR) {
      return;
    }
    Share share = new Share(bridge.id(), wanted);
    send(share, bridge)
        .onFailure(
            failure -> {
              switch (Refusal.reasonOf(failure)) {
                case STALE -> {}
                case CONFLICT ->
                    node.vertx()
                        .setTimer(
                            RETRY_MS,
                            timer -> {
                              if (attempts > 1 && isStillWanted(share, bridge)) {
                                show(bridge, asker, id, attempts - 1);
                              }
                            });
                case UNREACHABLE, NOT_FOUND -> lose(share.deck(), NODE_LOST);
                default -> fail(share.deck(), failure);
              }
            })
        .compose(shown -> change(share.deck(), now -> Optional.of(now.in(State.EXPORTED))))
        .onSuccess(after -> notices.state(after, wanted.in(State.EXPORTED), asker, id));
  }

  /** A later turn or move has sent a page of its own. */
  private boolean isStillWanted(Share share, BridgeRecord then) {
    BridgeRecord now = conferences.bridge(then.id());
    return holds(now, share.deck())
        && current(now).turn() == share.presentation().turn()
        && then.liveSite().equals(now.site());
  }

  Future<?> close(Attendee sender, @Nullable Long id) {
    AtomicReference<Presentation> closed = new AtomicReference<>();
    return conferences
        .updatePresentation(
            sender.bridge().id(),
            bridge -> {
              closed.set(controlled(bridge, sender.member()).in(State.CLOSED));
              return Optional.empty();
            })
        .onSuccess(
            bridge ->
                notices.state(bridge, Objects.requireNonNull(closed.get()), sender.member(), id));
  }

  /** Ends the presentation, and tells the sharer why. */
  void fail(DeckRef deck, Throwable failure) {
    end(deck, reasonOf(failure), false);
  }

  /** The deck's files are gone. A slide on screen stays until it is closed or replaced. */
  void lose(DeckRef deck, String reason) {
    end(deck, reason, true);
  }

  /** What a sharer is told; the bus's own words name nodes. */
  static String reasonOf(Throwable failure) {
    if (failure instanceof Rejection) {
      return String.valueOf(failure.getMessage());
    }
    return switch (Refusal.reasonOf(failure)) {
      case UNREACHABLE -> NODE_LOST;
      case INTERNAL -> "internal error";
      default -> String.valueOf(failure.getMessage());
    };
  }

  private void end(DeckRef deck, String reason, boolean keepSlide) {
    AtomicReference<Presentation> ended = new AtomicReference<>();
    change(
            deck,
            now -> {
              ended.set(now);
              return Optional.of(now.in(State.ERROR)).filter(it -> keepSlide && it.pageCount() > 0);
            })
        .onSuccess(bridge -> notices.error(bridge, Objects.requireNonNull(ended.get()), reason));
  }

  /** Fails if the deck has been closed, replaced or lost meanwhile. */
  private Future<BridgeRecord> change(
      DeckRef deck, Function<Presentation, Optional<Presentation>> step) {
    return conferences.updatePresentation(
        deck.bridgeId(),
        bridge -> {
          if (!holds(bridge, deck)) {
            throw new Rejection(404, "No Presentation");
          }
          return step.apply(current(bridge));
        });
  }

  /** Whether the bridge has a use for the deck's files. */
  static boolean holds(BridgeRecord bridge, DeckRef deck) {
    Presentation now = bridge.presentation();
    return now != null && now.deckId().equals(deck.deckId()) && now.state() != State.ERROR;
  }

  private Future<Done> send(Share share, BridgeRecord bridge) {
    Presentation wanted = share.presentation();
    String mediaNode = bridge.liveSite().nodeId();
    Show show =
        new Show(wanted.deckId(), wanted.pageIndex(), wanted.turn(), mediaNode, bridge.ref());
    return ask(share, PresentationBus.SHOW, show);
  }

  private <Q, R> Future<R> ask(Share share, Command<Q, R> command, Q request) {
    Duration timeout = QUEUE_TIMEOUT.plus(PresentationKeys.timeout(node.settings()));
    return node.bus().request(share.nodeId(), command, request, Buffer.buffer(), timeout);
  }

  private Presentation fresh(Attendee sharer, String nodeId, String name) {
    String deckId = UUID.randomUUID().toString();
    String sharerId = sharer.member().id();
    return new Presentation(deckId, ++lastNumber, nodeId, sharerId, name, State.OPENING, 0, 0, 0);
  }

  private static void checkFree(BridgeRecord bridge, Member sharer) {
    Member seated = bridge.members().get(sharer.id());
    Presentation now = bridge.presentation();
    if (seated == null || !seated.videoCall()) {
      throw UploadRoutes.notInVideoCall();
    } else if (now != null && now.state() != State.ERROR) {
      throw new Rejection(409, "Another presentation is being shared");
    }
  }

  private static Presentation controlled(BridgeRecord bridge, Member sender) {
    Presentation now = current(bridge);
    if (!sender.moderator() && !sender.id().equals(now.participantId())) {
      throw new Rejection(403, "Not The Sharer");
    }
    return now;
  }

  private static Presentation current(BridgeRecord bridge) {
    Presentation now = bridge.presentation();
    if (now == null) {
      throw new Rejection(404, "No Presentation");
    }
    return now;
  }
}
