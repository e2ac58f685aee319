package org.telepresence.signaling.bridge;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.SipKeys;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.LegEvent;
import org.telepresence.common.media.LegMedia;
import org.telepresence.common.media.LegStats;
import org.telepresence.common.media.LocalTransport;
import org.telepresence.common.media.Prompt;
import org.telepresence.common.media.StreamPlan;
import org.telepresence.common.media.TransportPlan;
import org.telepresence.common.media.TransportRequest;
import org.telepresence.signaling.control.Actions;
import org.telepresence.signaling.lobby.Lobby;
import org.telepresence.signaling.seat.CallHandle;
import org.telepresence.signaling.seat.Caller;
import org.telepresence.signaling.seat.Rejection;
import org.telepresence.signaling.seat.Seat;
import org.telepresence.signaling.state.Attendee;
import org.telepresence.signaling.state.BridgeRecord;
import org.telepresence.signaling.state.Member;

/** One call of this node. It does what its member in the record says, whichever node wrote that. */
final class CallSeat implements Seat, MediaLeg.Owner {
  /** How long a draining node goes on serving a caller while ICE and DTLS reach the new one. */
  private static final int ICE_OVERLAP_MS = 2_000;

  private final Parts parts;
  private final Caller caller;
  private final CallHandle call;
  private final String id;
  private final MediaLeg leg;
  private final Runnable onGone;
  private final long startNs = System.nanoTime();

  private BridgeRecord bridge;
  private Member member;
  private Settings settings;
  private @Nullable Lobby lobby;

  /** The lobby's record, which stays until the leg has arrived in the bridge. */
  private @Nullable String lobbyId;

  private @Nullable Future<Void> left;
  private boolean subscribed;
  private boolean hangingUp;
  private boolean restoring;
  private char lastKey;

  CallSeat(
      Parts parts,
      String id,
      Caller caller,
      CallHandle call,
      BridgeRecord bridge,
      Runnable onGone) {
    this.parts = parts;
    this.id = id;
    this.caller = caller;
    this.call = call;
    this.bridge = bridge;
    this.onGone = onGone;
    member = Actions.member(bridge, id);
    settings = parts.catalog().settings(bridge);
    leg =
        new MediaLeg(
            parts.node(), parts.mixers(), this, id, caller.callId(), bridge, member.participant());
    parts.log().count(bridge.lobby(), 1);
  }

  /** Makes this a seat in a lobby, which negotiates as the bridge behind it would. */
  void waitIn(Lobby dialogue, @Nullable String targetId) {
    lobby = dialogue;
    lobbyId = bridge.id();
    if (targetId != null) {
      settings = parts.catalog().settings(parts.store().get(targetId));
    }
  }

  /** Leaves the lobby for a bridge whose record has this caller already. */
  void enter(BridgeRecord target) {
    if (left != null) {
      remove(target.id());
      return;
    }
    lobby = null;
    bridge = target;
    member = Actions.member(target, id);
    settings = parts.catalog().settings(target);
    parts.log().count(true, -1);
    parts.log().count(false, 1);
    sync();
    if (subscribed) {
      parts.feed().subscribe(bridge.id(), id, call::sendInfo);
    }
  }

  MediaLeg leg() {
    return leg;
  }

  CallHandle call() {
    return call;
  }

  /** Follows the record. Cheap when nothing of this caller has changed. */
  void sync() {
    if (left != null || restoring) {
      return;
    }
    BridgeRecord newest = parts.store().get(bridge.id());
    Member mine = newest.members().get(id);
    if (mine == null) {
      restore();
      return;
    }
    bridge = newest;
    member = mine;
    String dismissal = mine.dismissal();
    if (dismissal != null) {
      hangUp(dismissal);
    } else {
      leg.follow(newest, mine.participant());
    }
  }

  void onLegEvent(LegEvent event) {
    if (left != null || !leg.isOn(event.nodeId())) {
      return;
    }
    switch (event.type()) {
      case DIGIT -> event.detail().chars().forEach(digit -> onDigit((char) digit));
      case KEY_FRAME_WANTED -> call.requestKeyFrame();
      case ENDED -> hangUp(event.detail());
      case SCREEN_SHARE -> {
        boolean on = Boolean.parseBoolean(event.detail());
        parts.store().edit(bridge.id(), draft -> draft.change(id, it -> it.withScreen(on)));
      }
    }
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public String token() {
    return parts.secrets().token(id);
  }

  @Override
  public Settings settings() {
    return settings;
  }

  @Override
  public List<Codec> codecs() {
    return settings.get(SipKeys.CODECS).stream()
        .filter(codec -> parts.mediaNodes().offers(leg.nodeId(), codec))
        .toList();
  }

  @Override
  public Future<List<LocalTransport>> reserve(List<TransportRequest> transports) {
    return leg.reserve(transports);
  }

  @Override
  public Future<Void> apply(LegMedia media) {
    return leg.apply(media);
  }

  @Override
  public Future<Void> onInfo(JsonObject message) {
    if ("req_bridge_state".equals(message.getValue("action"))) {
      subscribed = true;
      if (lobby == null && left == null) {
        parts.feed().subscribe(bridge.id(), id, call::sendInfo);
      }
      return Future.succeededFuture();
    }
    if (lobby != null) {
      return Future.failedFuture(new Rejection(403, "Not In A Bridge Yet"));
    }
    return parts.infoActions().handle(new Attendee(bridge, member), message);
  }

  /** In a bridge, {@code *6} mutes or unmutes the caller and {@code *2} picks the next layout. */
  @Override
  public void onDigit(char digit) {
    if (lobby != null) {
      lobby.onDigit(digit);
      return;
    }
    boolean command = lastKey == '*';
    lastKey = digit;
    if (command && digit == '6') {
      parts
          .actions()
          .changeMember(bridge.id(), id, it -> it.withMuted(!it.participant().muted()))
          .onSuccess(
              done -> leg.play(member.participant().muted() ? Prompt.MUTED : Prompt.UNMUTED));
    } else if (command && digit == '2') {
      parts.actions().nextLayout(bridge.id(), id);
    }
  }

  @Override
  public void onKeyFrameRequest() {
    leg.sendKeyFrame();
  }

  @Override
  public Future<Void> leave(String cause) {
    if (left != null) {
      return left;
    }
    Promise<Void> done = Promise.promise();
    left = done.future();
    if (lobby != null) {
      lobby.close();
    }
    parts.feed().unsubscribe(bridge.id(), id);
    parts.log().count(bridge.lobby(), -1);
    Duration duration = Duration.ofNanos(System.nanoTime() - startNs);
    Future<LegStats> closed =
        leg.close()
            .onSuccess(stats -> parts.log().ended(caller, bridge.id(), cause, duration, stats));
    closeLobby();
    Future.join(closed, remove(bridge.id()).onComplete(removed -> onGone.run()))
        .onComplete(both -> done.complete());
    return done.future();
  }

  @Override
  public Future<Void> renegotiate() {
    return call.moveMedia();
  }

  @Override
  public Future<Void> onPlaced(BridgeRecord target, LegMedia media) {
    if (!target.lobby()) {
      closeLobby();
    } else if (lobby != null && media.transports().stream().allMatch(TransportPlan::confirmed)) {
      lobby.begin();
    }
    Optional<StreamPlan> video = media.stream(StreamPlan.Kind.VIDEO);
    Member.Link link =
        new Member.Link(
            target.liveSite().epoch(),
            video.isPresent(),
            video.filter(StreamPlan::receive).isPresent());
    if (link.equals(member.link())) {
      return Future.succeededFuture();
    }
    if (target.previous() != null && member.connected() && MediaLeg.usesIce(media)) {
      parts.node().vertx().setTimer(ICE_OVERLAP_MS, timer -> writeLink(target, link));
      return Future.succeededFuture();
    }
    return writeLink(target, link);
  }

  /** The seat is left at once: a BYE that nobody answers must not keep a caller in the mix. */
  @Override
  public void hangUp(String cause) {
    if (!hangingUp && left == null) {
      hangingUp = true;
      call.hangUp(cause);
      leave(cause);
    }
  }

  private Future<Void> writeLink(BridgeRecord target, Member.Link link) {
    return parts
        .store()
        .edit(
            target.id(),
            draft -> {
              if (target.liveSite().equals(draft.site)) {
                draft.change(id, it -> it.withLink(link));
              }
            })
        .mapEmpty();
  }

  private void restore() {
    restoring = true;
    parts
        .admission()
        .restore(bridge, member)
        .onComplete(done -> restoring = false)
        .onSuccess(
            restored -> {
              leg.markLost();
              sync();
            });
  }

  private void closeLobby() {
    if (lobbyId != null) {
      remove(lobbyId);
      lobbyId = null;
    }
  }

  private Future<BridgeRecord> remove(String bridgeId) {
    return parts.store().edit(bridgeId, draft -> draft.members.remove(id));
  }
}
