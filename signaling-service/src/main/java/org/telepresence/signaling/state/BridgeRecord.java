package org.telepresence.signaling.state;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.Layout;
import org.telepresence.common.media.MediaBus.BridgeRef;
import org.telepresence.common.presentation.Presentation;
import org.telepresence.signaling.seat.Rejection;

/**
 * All that is known of one bridge: enough to rebuild it on another media node. Immutable; changes
 * go through {@link BridgeStore#edit}.
 *
 * @param definition set only for a bridge that was created through the API
 * @param site null exactly while there are no members
 * @param previous the draining site, until the last caller has moved away from it
 * @param playing the file that is being played into the bridge
 * @param card the lines that a lobby shows; empty for a real bridge
 * @param members by id, in order of joining
 */
public record BridgeRecord(
    String id,
    @Nullable Definition definition,
    @Nullable Site site,
    @Nullable Site previous,
    Layout layout,
    boolean locked,
    boolean recording,
    @Nullable String pinnedId,
    @Nullable String speakerId,
    @Nullable String playing,
    @Nullable Presentation presentation,
    List<String> card,
    Map<String, Member> members) {

  /** Starts the id of each lobby: a private bridge for one caller. Nobody can dial such an id. */
  public static final String LOBBY_PREFIX = "lobby:";

  public static final int MAX_ID_LENGTH = 128;

  /** Whether callers and the API may use this id. */
  public static boolean validId(String id) {
    return !id.isEmpty()
        && id.length() <= MAX_ID_LENGTH
        && !id.startsWith(LOBBY_PREFIX)
        && id.chars().noneMatch(Character::isISOControl);
  }

  public boolean lobby() {
    return id.startsWith(LOBBY_PREFIX);
  }

  /** The members that the others see: those whose media is set up. */
  public List<Member> roster() {
    return members.values().stream().filter(Member::connected).toList();
  }

  /**
   * The site of a bridge that has callers.
   *
   * @throws Rejection 409 for an empty one
   */
  public Site liveSite() {
    if (site == null) {
      throw new Rejection(409, "Bridge Is Empty");
    }
    return site;
  }

  /** How media commands name this bridge at its {@link #liveSite}. */
  public BridgeRef ref() {
    return new BridgeRef(id, liveSite().epoch());
  }

  BridgeRecord withMembers(Map<String, Member> value) {
    return new BridgeRecord(
        id,
        definition,
        site,
        previous,
        layout,
        locked,
        recording,
        pinnedId,
        speakerId,
        playing,
        presentation,
        card,
        value);
  }

  /** Whether a mixer at this site is wanted. */
  public boolean mixedAt(Site where) {
    return where.equals(site) || where.equals(previous);
  }
}
