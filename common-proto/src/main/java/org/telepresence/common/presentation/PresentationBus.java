package org.telepresence.common.presentation;

import java.util.List;
import org.telepresence.common.bus.Command;
import org.telepresence.common.bus.Done;
import org.telepresence.common.bus.Topic;
import org.telepresence.common.media.MediaBus.BridgeRef;

/**
 * What a presentation node serves and publishes. A deck that the node lacks is {@code NOT_FOUND}. A
 * document that cannot be shown is {@code INVALID}, with a message that is meant for the sharer.
 */
public final class PresentationBus {
  /** An uploaded document. */
  public record DeckRef(String deckId, String bridgeId) {}

  /** Starts an upload whose pages are to fit a canvas of this size. */
  public record Begin(DeckRef deck, String user, String name, int width, int height) {}

  /** Comes with the bytes that belong at this offset, and is answered once they are stored. */
  public record Chunk(String deckId, long offset) {}

  /** The reply to {@link #OPEN}. */
  public record Opened(int pageCount) {}

  /** Sends a page to a media node. A lower turn than the deck has seen is {@code STALE}. */
  public record Show(String deckId, int page, long turn, String mediaNode, BridgeRef bridge) {}

  /** A node and its decks; one that is not {@code accepting} is about to stop. */
  public record Report(String nodeId, boolean accepting, List<DeckRef> decks) {}

  /** A deck that its node has given up, and why. */
  public record Abandoned(DeckRef deck, String reason) {}

  public static final Command<Begin, Done> BEGIN =
      new Command<>("presentation.begin", Begin.class, Done.class);
  public static final Command<Chunk, Done> CHUNK =
      new Command<>("presentation.chunk", Chunk.class, Done.class);

  /** Ends the upload, and is answered when the whole document is converted. */
  public static final Command<DeckRef, Opened> OPEN =
      new Command<>("presentation.open", DeckRef.class, Opened.class);

  /** Answered when the page is on screen. Page 0 may be asked for before the deck is open. */
  public static final Command<Show, Done> SHOW =
      new Command<>("presentation.show", Show.class, Done.class);

  /** Removes the files. No page of the deck follows the reply; the one on screen stays. */
  public static final Command<DeckRef, Done> CLOSE =
      new Command<>("presentation.close", DeckRef.class, Done.class);

  public static final Topic<Report> REPORTS = new Topic<>("presentation.reports", Report.class);
  public static final Topic<Done> ROLL_CALL = new Topic<>("presentation.roll-call", Done.class);
  public static final Topic<Abandoned> ABANDONED =
      new Topic<>("presentation.abandoned", Abandoned.class);

  private PresentationBus() {}
}
