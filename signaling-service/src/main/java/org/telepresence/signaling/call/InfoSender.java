package org.telepresence.signaling.call;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayDeque;
import java.util.Queue;
import org.telepresence.signaling.seat.Rejection;
import org.telepresence.signaling.sip.Content;
import org.telepresence.signaling.sip.Dialog;
import org.telepresence.signaling.sip.Timers;

/** Sends a call's INFO requests one at a time, so that a lost one is not overtaken. */
final class InfoSender {
  static final int MAX_WAITING = 64;

  /** Long enough for two repetitions; a peer that ignores one INFO still gets the next. */
  private static final long PATIENCE_MS = 2000;

  private static final Content FAST_UPDATE =
      Content.EMPTY.withBody(
          InfoReader.MEDIA_CONTROL,
          """
          <?xml version="1.0" encoding="utf-8"?>\r
          <media_control><vc_primitive><to_encoder><picture_fast_update/></to_encoder>\
          </vc_primitive></media_control>\r
          """);

  private record Waiting(Content content, Promise<Void> done) {}

  private final Dialog dialog;
  private final Timers timers;
  private final Runnable onCallGone;
  private final Queue<Waiting> queue = new ArrayDeque<>();
  private boolean paused = true;
  private boolean stopped;
  private boolean fastUpdateRefused;

  InfoSender(Dialog dialog, Timers timers, Runnable onCallGone) {
    this.dialog = dialog;
    this.timers = timers;
    this.onCallGone = onCallGone;
  }

  /** Nothing is sent before this. */
  void start() {
    paused = false;
    sendNext();
  }

  /** Where too many wait, the oldest is given up. */
  Future<Void> send(Content content) {
    if (stopped) {
      return Future.failedFuture(Call.endedRejection());
    }
    Waiting waiting = new Waiting(content, Promise.promise());
    queue.add(waiting);
    if (queue.size() > MAX_WAITING) {
      queue.remove().done.fail(new Rejection(503, "Too Many INFO Requests Wait"));
    }
    sendNext();
    return waiting.done.future();
  }

  void requestKeyFrame() {
    if (!fastUpdateRefused && queue.stream().noneMatch(each -> each.content.equals(FAST_UPDATE))) {
      send(FAST_UPDATE)
          .onFailure(
              failure ->
                  fastUpdateRefused =
                      failure instanceof Rejection rejection
                          && (rejection.status() == 405
                              || rejection.status() == 415
                              || rejection.status() == 501));
    }
  }

  void stop() {
    stopped = true;
    while (!queue.isEmpty()) {
      queue.remove().done.fail(Call.endedRejection());
    }
  }

  private void sendNext() {
    if (paused || queue.isEmpty()) {
      return;
    }
    paused = true;
    Waiting next = queue.remove();
    Promise<Void> turnOver = Promise.promise();
    Timers.Scheduled patience = timers.after(PATIENCE_MS, turnOver::tryComplete);
    turnOver.future().onComplete(over -> start());
    dialog
        .request("INFO", next.content)
        .onSuccess(
            response -> {
              patience.cancel();
              int status = response.getStatusCode();
              if (status == 481) {
                onCallGone.run();
              }
              if (status < 300) {
                next.done.complete();
              } else {
                next.done.fail(new Rejection(status, "INFO Refused"));
              }
              turnOver.tryComplete();
            });
  }
}
