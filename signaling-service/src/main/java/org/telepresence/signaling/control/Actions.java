package org.telepresence.signaling.control;

import io.vertx.core.Future;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.Layout;
import org.telepresence.signaling.placement.SignalingNodes;
import org.telepresence.signaling.seat.Rejection;
import org.telepresence.signaling.state.BridgeRecord;
import org.telepresence.signaling.state.BridgeStore;
import org.telepresence.signaling.state.Catalog;
import org.telepresence.signaling.state.Draft;
import org.telepresence.signaling.state.Member;

/**
 * What can be done to a meeting, from any node. Each action changes the record, and the nodes that
 * hold the calls follow it. The caller has checked the right to act; failures are {@link
 * Rejection}s.
 */
public final class Actions {
  private final BridgeStore store;
  private final Catalog catalog;
  private final SignalingNodes owners;

  public Actions(BridgeStore store, Catalog catalog, SignalingNodes owners) {
    this.store = store;
    this.catalog = catalog;
    this.owners = owners;
  }

  /** Changes a bridge that exists. */
  public Future<BridgeRecord> changeBridge(String bridgeId, Consumer<Draft> change) {
    return store.edit(
        bridgeId,
        draft -> {
          existing(draft.base);
          change.accept(draft);
        });
  }

  /** Changes how a participant appears or sounds. */
  public Future<BridgeRecord> changeMember(
      String bridgeId, String memberId, UnaryOperator<Member> change) {
    return changeBridge(
        bridgeId,
        draft -> {
          // Only the owner has the leg's keys, without which the media node cannot be told.
          if (!owners.alive(member(draft.base, memberId).owner())) {
            throw new Rejection(409, "Signaling Node Of That Call Is Gone");
          }
          draft.change(memberId, change);
        });
  }

  public Future<BridgeRecord> eject(String bridgeId, String memberId) {
    return changeBridge(
        bridgeId,
        draft -> draft.members.put(memberId, member(draft.base, memberId).dismissed("ejected")));
  }

  /** Hangs up on everybody, and forgets a definition that came through the API. */
  public Future<BridgeRecord> end(String bridgeId) {
    return changeBridge(
        bridgeId,
        draft -> {
          draft.members.replaceAll((id, member) -> member.dismissed("bridge ended"));
          draft.definition = null;
        });
  }

  /** Anybody may on a bridge that has no moderator PIN; on the others, only a moderator. */
  public Future<BridgeRecord> nextLayout(String bridgeId, String memberId) {
    return changeBridge(
        bridgeId,
        draft -> {
          if (catalog.definition(draft.base).moderatorPinHash() != null) {
            requireModerator(member(draft.base, memberId));
          }
          Layout[] layouts = Layout.values();
          draft.layout = layouts[(draft.layout.ordinal() + 1) % layouts.length];
        });
  }

  public BridgeRecord existing(BridgeRecord bridge) {
    if (bridge.lobby() || !catalog.exists(bridge)) {
      throw new Rejection(404, "Unknown Bridge");
    }
    return bridge;
  }

  /** Gives the main tile to a member, or back to the speaker. */
  public static void pin(Draft draft, @Nullable String memberId) {
    draft.pinnedId = memberId == null ? null : member(draft.base, memberId).id();
  }

  public static Member member(BridgeRecord bridge, String memberId) {
    Member member = bridge.members().get(memberId);
    if (member == null) {
      throw new Rejection(404, "Unknown Participant");
    }
    return member;
  }

  static void requireModerator(Member member) {
    if (!member.moderator()) {
      throw new Rejection(403, "Moderators Only");
    }
  }
}
