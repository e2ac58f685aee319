package org.telepresence.signaling.state;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.Layout;
import org.telepresence.common.presentation.Presentation;

/** A {@link BridgeRecord} while it is being changed. The fields mean what they mean there. */
public final class Draft {
  /** The record as it was. */
  public final BridgeRecord base;

  public final Map<String, Member> members;
  public @Nullable Definition definition;
  public @Nullable Site site;
  public @Nullable Site previous;
  public Layout layout;
  public boolean locked;
  public boolean recording;
  public @Nullable String pinnedId;
  public @Nullable String speakerId;
  public @Nullable String playing;
  public @Nullable Presentation presentation;
  public List<String> card;

  Draft(BridgeRecord base) {
    this.base = base;
    members = new LinkedHashMap<>(base.members());
    definition = base.definition();
    site = base.site();
    previous = base.previous();
    layout = base.layout();
    locked = base.locked();
    recording = base.recording();
    pinnedId = base.pinnedId();
    speakerId = base.speakerId();
    playing = base.playing();
    presentation = base.presentation();
    card = base.card();
  }

  /** Changes a member, if it is still there. */
  public void change(String memberId, UnaryOperator<Member> change) {
    members.computeIfPresent(memberId, (id, member) -> change.apply(member));
  }

  /** The result, with the record's invariants restored. */
  BridgeRecord finish(Catalog catalog) {
    boolean meetingOver = members.isEmpty() && !base.members().isEmpty();
    boolean deleted = members.isEmpty() && definition == null && base.definition() != null;
    if (meetingOver || deleted) {
      return catalog.idle(base.id(), definition);
    }
    return new BridgeRecord(
        base.id(),
        definition,
        site,
        previous != null && anyoneLeftBehind() ? previous : null,
        layout,
        locked,
        recording,
        ifMember(pinnedId),
        ifMember(speakerId),
        playing,
        presentation,
        card,
        Collections.unmodifiableMap(members));
  }

  private boolean anyoneLeftBehind() {
    Site here = site;
    return here != null
        && members.values().stream().anyMatch(each -> each.connected() && !each.linkedAt(here));
  }

  private @Nullable String ifMember(@Nullable String memberId) {
    return memberId != null && members.containsKey(memberId) ? memberId : null;
  }
}
