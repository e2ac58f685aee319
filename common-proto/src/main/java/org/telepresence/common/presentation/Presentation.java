package org.telepresence.common.presentation;

import java.util.Locale;

/**
 * The presentation of one bridge, as its record keeps it.
 *
 * @param deckId unique in the cluster
 * @param number the {@code id} that clients see
 * @param nodeId the presentation node that holds the files
 * @param participantId the sharer
 * @param pageIndex the page last asked for, counted from 0
 * @param pageCount 0 until the document is open
 * @param turn rises with each page asked for, so that a late command cannot undo a newer one
 */
public record Presentation(
    String deckId,
    long number,
    String nodeId,
    String participantId,
    String name,
    State state,
    int pageIndex,
    int pageCount,
    long turn) {

  /** The states that clients are told. */
  public enum State {
    OPENING,
    OPENED,
    /** A page is on screen. */
    EXPORTED,
    CLOSED,
    ERROR;

    /** As written in JSON for clients. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public Presentation in(State next) {
    return new Presentation(
        deckId, number, nodeId, participantId, name, next, pageIndex, pageCount, turn);
  }

  public Presentation opened(int pages) {
    return new Presentation(
        deckId, number, nodeId, participantId, name, State.OPENED, pageIndex, pages, turn);
  }

  public Presentation turnedTo(int page) {
    return new Presentation(
        deckId, number, nodeId, participantId, name, state, page, pageCount, turn + 1);
  }
}
