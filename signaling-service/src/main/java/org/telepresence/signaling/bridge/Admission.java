package org.telepresence.signaling.bridge;

import io.vertx.core.Future;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.BridgeKeys;
import org.telepresence.common.node.Node;
import org.telepresence.signaling.lobby.Denial;
import org.telepresence.signaling.lobby.Denial.Reason;
import org.telepresence.signaling.lobby.PinCheck;
import org.telepresence.signaling.placement.MediaNodes;
import org.telepresence.signaling.placement.MediaNodes.State;
import org.telepresence.signaling.seat.Caller;
import org.telepresence.signaling.state.BridgeRecord;
import org.telepresence.signaling.state.BridgeStore;
import org.telepresence.signaling.state.Catalog;
import org.telepresence.signaling.state.Definition;
import org.telepresence.signaling.state.Draft;
import org.telepresence.signaling.state.Member;
import org.telepresence.signaling.state.Secrets;
import org.telepresence.signaling.state.Site;

/**
 * Writes callers into records. The checks and the write are one atomic step, so two nodes cannot
 * both give away the last place. Fails with {@link Denial}.
 */
final class Admission {
  private final String nodeId;
  private final BridgeStore store;
  private final Catalog catalog;
  private final Secrets secrets;
  private final MediaNodes nodes;
  private final PinCheck pins;
  private final boolean autoCreate;

  Admission(
      Node node,
      BridgeStore store,
      Catalog catalog,
      Secrets secrets,
      MediaNodes nodes,
      PinCheck pins) {
    this.nodeId = node.id();
    this.store = store;
    this.catalog = catalog;
    this.secrets = secrets;
    this.nodes = nodes;
    this.pins = pins;
    autoCreate = node.settings().get(BridgeKeys.AUTO_CREATE);
  }

  /** Lets a caller in. An empty bridge is placed on {@code nearNode} if that can take it. */
  Future<BridgeRecord> join(
      String bridgeId, @Nullable String pin, String id, Caller caller, @Nullable String nearNode) {
    if (!BridgeRecord.validId(bridgeId)) {
      return Future.failedFuture(new Denial(Reason.UNKNOWN_BRIDGE));
    }
    return store.edit(
        bridgeId,
        draft -> {
          if (!autoCreate && !catalog.exists(draft.base)) {
            throw new Denial(Reason.UNKNOWN_BRIDGE);
          }
          Definition definition = catalog.definition(draft.base);
          String source = caller.trustedProxy() ? null : caller.sourceAddress();
          boolean moderator = !caller.dialedOut() && pins.check(bridgeId, definition, pin, source);
          if (!replaceEarlierCall(draft, caller)) {
            checkRoom(draft, definition, moderator || caller.dialedOut());
          }
          seat(draft, newMember(id, caller, moderator), nearNode);
        });
  }

  /** Opens a caller's lobby on the node of the bridge, so that getting in needs no re-INVITE. */
  Future<BridgeRecord> openLobby(
      @Nullable String targetId, String id, Caller caller, List<String> card) {
    BridgeRecord target = targetId == null ? null : store.get(targetId);
    Site near = target == null ? null : target.site();
    return store.edit(
        BridgeRecord.LOBBY_PREFIX + id,
        draft -> {
          draft.card = card;
          draft.recording = false;
          seat(draft, newMember(id, caller, false), near == null ? null : near.nodeId());
        });
  }

  /** Puts back a member whose record was lost, as when two halves of a cluster merge. */
  Future<BridgeRecord> restore(BridgeRecord lastSeen, Member member) {
    return store.edit(
        lastSeen.id(),
        draft -> {
          if (draft.site == null) {
            draft.definition = draft.definition != null ? draft.definition : lastSeen.definition();

            draft.card = lastSeen.card();
            draft.layout = lastSeen.layout();
            draft.locked = lastSeen.locked();
            draft.recording = lastSeen.recording();
          }
          seat(draft, member, lastSeen.liveSite().nodeId());
        });
  }

  /** A client that lost its network calls again while its old call still holds its place. */
  private boolean replaceEarlierCall(Draft draft, Caller caller) {
    Optional<Member> earlier =
        Optional.ofNullable(caller.resumeToken())
            .flatMap(secrets::participantOf)
            .map(draft.members::get)
            .filter(member -> member.dismissal() == null);
    earlier.ifPresent(member -> draft.members.put(member.id(), member.dismissed("replaced")));
    return earlier.isPresent();
  }

  private void checkRoom(Draft draft, Definition definition, boolean passesLock) {
    if (draft.locked && !passesLock) {
      throw new Denial(Reason.LOCKED);
    }
    int limit = definition.maxParticipants();
    if (limit > 0 && draft.members.size() >= limit) {
      throw new Denial(Reason.BRIDGE_FULL);
    }
    Site site = draft.site;
    if (site != null && nodes.state(site.nodeId()) == State.FULL) {
      throw new Denial(Reason.NO_CAPACITY);
    }
  }

  private void seat(Draft draft, Member member, @Nullable String nearNode) {
    if (draft.site == null) {
      draft.site =
          nodes
              .place(draft.base.id(), nearNode, Set.of(State.READY), store.all())
              .orElseThrow(() -> new Denial(Reason.NO_CAPACITY));
    }
    draft.members.put(member.id(), member);
  }

  private Member newMember(String id, Caller caller, boolean moderator) {
    return new Member(
        id,
        nodeId,
        caller.callId(),
        caller.uri(),
        caller.user(),
        moderator,
        caller.dialedOut(),
        System.currentTimeMillis(),
        caller.participant(),
        null,
        false,
        null);
  }
}
