package org.telepresence.signaling.roster;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.telepresence.signaling.sip.Content;
import org.telepresence.signaling.sip.Dialog;
import org.telepresence.signaling.sip.Incoming;
import org.telepresence.signaling.sip.Messages;
import org.telepresence.signaling.sip.Timers;

/** One subscription (RFC 6665, 4.2): full state first, then changes, one NOTIFY at a time. */
final class Subscription {
  static final long MAX_EXPIRES_S = 3600;

  /** Changes that follow each other closely go into one NOTIFY. */
  static final long MIN_INTERVAL_MS = 500;

  /** Keeps a NOTIFY well inside a datagram; the other users follow in partial documents. */
  static final int MAX_USERS_PER_NOTIFY = 16;

  private static final ConferenceInfo NOBODY = new ConferenceInfo(false, Map.of());

  private final Dialog dialog;
  private final Timers timers;
  private final String entity;
  private final String event;
  private final Supplier<ConferenceInfo> state;
  private final Promise<Void> ended = Promise.promise();
  private Timers.Scheduled expiry = Timers.NONE;
  private ConferenceInfo told = NOBODY;
  private @Nullable String endReason;
  private long expiresAtMs;
  private long version;
  private boolean fullDue;
  private boolean changed;
  private boolean busy;

  Subscription(
      Dialog dialog, Timers timers, String entity, String event, Supplier<ConferenceInfo> state) {
    this.dialog = dialog;
    this.timers = timers;
    this.entity = entity;
    this.event = event;
    this.state = state;
  }

  Future<Void> ended() {
    return ended.future();
  }

  /** Takes the first SUBSCRIBE, a refresh, or with {@code Expires: 0} the last. */
  void renew(Incoming subscribe) {
    if (endReason != null) {
      subscribe.respond(481, "Subscription Does Not Exist");
      return;
    }
    long expiresS =
        Math.min(
            MAX_EXPIRES_S, Messages.number(subscribe.request(), "Expires").orElse(MAX_EXPIRES_S));
    dialog.refreshTarget(subscribe.request());
    subscribe.respond(
        200,
        "OK",
        Content.EMPTY.with(List.of(dialog.contact())).with("Expires", String.valueOf(expiresS)));
    expiresAtMs = timers.nowMs() + expiresS * 1000;
    fullDue = true;
    if (expiresS == 0) {
      end("timeout");
    } else {
      expiry.cancel();
      expiry = timers.after(expiresS * 1000, () -> end("timeout"));
      sendNext();
    }
  }

  void stateChanged() {
    changed = true;
    sendNext();
  }

  void end(String reason) {
    if (endReason == null) {
      endReason = reason;
      expiry.cancel();
      sendNext();
    }
  }

  private void sendNext() {
    if (busy || ended.future().isComplete() || !(changed || fullDue || endReason != null)) {
      return;
    }
    boolean last = endReason != null;
    Content content = Content.EMPTY;
    // One who has left the bridge learns no more about it.
    if (!last || (fullDue && "timeout".equals(endReason))) {
      content = nextDocument();
      if (content.body().isEmpty()) {
        return;
      }
    }
    long leftS = Math.max(1, (expiresAtMs - timers.nowMs()) / 1000);
    busy = true;
    dialog
        .request(
            "NOTIFY",
            content
                .with(List.of(dialog.contact()))
                .with("Event", event)
                .with(
                    "Subscription-State",
                    last ? "terminated;reason=" + endReason : "active;expires=" + leftS))
        .onSuccess(response -> afterNotify(last || response.getStatusCode() >= 300));
  }

  private Content nextDocument() {
    ConferenceInfo now = state.get();
    boolean full = fullDue;
    ConferenceInfo before = full ? NOBODY : told;
    told = now.limitedTo(MAX_USERS_PER_NOTIFY, before);
    fullDue = false;
    changed = !told.equals(now);
    return !full && told.equals(before)
        ? Content.EMPTY
        : Content.EMPTY.withBody(
            ConferenceInfo.TYPE,
            told.document(entity, ++version, full, before, now.users().size()));
  }

  private void afterNotify(boolean over) {
    if (over) {
      expiry.cancel();
      ended.complete();
      return;
    }
    timers.after(
        MIN_INTERVAL_MS,
        () -> {
          busy = false;
          sendNext();
        });
  }
}
