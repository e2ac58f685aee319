package org.telepresence.signaling.presentation;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpServerFileUpload;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.json.JsonObject;
import io.vertx.core.streams.ReadStream;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.config.PresentationKeys;
import org.telepresence.common.node.Node;
import org.telepresence.signaling.bridge.Conferences;
import org.telepresence.signaling.seat.Rejection;
import org.telepresence.signaling.state.Attendee;

/** The two ways to upload: an announcement and then the bytes, or one form with a call's token. */
final class UploadRoutes {
  private record Announced(String participantId, String name) {}

  private static final Logger LOG = LoggerFactory.getLogger(UploadRoutes.class);
  private static final String BEARER = "Bearer ";
  private static final Duration IDLE_LIMIT = Duration.ofSeconds(20);

  /** A browser shows a refusal only if the rest of its body is taken, but not for ever. */
  private static final long DISCARD_MS = 10_000;

  /** What a form may add to the size of its file. */
  private static final int FORM_BYTES = 4096;

  private final Node node;
  private final Conferences conferences;
  private final SlideShows shows;

  /** At most one entry for each connection, which goes when the connection does. */
  private final Map<HttpConnection, Announced> announced = new WeakHashMap<>();

  /** The callers whose form has not come to its file yet; its fields are held in the heap. */
  private final Set<String> beforeFile = new HashSet<>();

  UploadRoutes(Node node, Conferences conferences, SlideShows shows) {
    this.node = node;
    this.conferences = conferences;
    this.shows = shows;
  }

  static Rejection notInVideoCall() {
    return new Rejection(404, "The user is not in a video call on that bridge");
  }

  void mount(Router router) {
    router
        .options()
        .handler(
            context ->
                fromAnywhere(context)
                    .putHeader("Access-Control-Allow-Methods", "POST, OPTIONS")
                    .putHeader("Access-Control-Allow-Headers", "*, Authorization, Content-Type")
                    .putHeader("Access-Control-Max-Age", "86400")
                    .end());
    router
        .post()
        .handler(
            context ->
                Future.succeededFuture()
                    .compose(start -> post(context))
                    .onSuccess(reply -> answer(context, 200, reply))
                    .onFailure(failure -> refuse(context, failure)));
  }

  private Future<JsonObject> post(RoutingContext context) {
    HttpServerRequest request = context.request();
    if (!node.settings().get(PresentationKeys.ENABLED)) {
      throw new Rejection(403, "Presentation sharing is turned off");
    }
    String type = header(request, "Content-Type").split(";", -1)[0].strip();
    return switch (type.toLowerCase(Locale.ROOT)) {
      case "application/json" -> smallBody(request).map(body -> announce(request, body));
      case "application/file" -> announcedFile(context);
      case "multipart/form-data" -> form(context);
      default ->
          throw new Rejection(
              415, "Expected application/json, application/file or multipart/form-data");
    };
  }

  private JsonObject announce(HttpServerRequest request, Buffer body) {
    announced.remove(request.connection());
    Announcement file = Announcement.parse(body);
    Attendee sharer =
        conferences.findByUser(file.user(), file.bridgeId()).stream()
            .filter(call -> call.member().videoCall())
            .max(Comparator.comparingLong(call -> call.member().joinedAtMs()))
            .orElseThrow(UploadRoutes::notInVideoCall);
    conferences.checkPin(sharer.bridge(), file.pin(), request.remoteAddress().hostAddress());
    shows.check(sharer, file.name(), file.size());
    announced.put(request.connection(), new Announced(sharer.member().id(), file.name()));
    return new JsonObject().put("name", file.name());
  }

  private Future<JsonObject> announcedFile(RoutingContext context) {
    HttpServerRequest request = context.request();
    Announced file = announced.remove(request.connection());
    if (file == null) {
      throw new Rejection(400, "Send req_presentation_upload first, on the same connection");
    }
    Attendee sharer =
        conferences.findById(file.participantId()).orElseThrow(UploadRoutes::notInVideoCall);
    shows.check(sharer, file.name(), declaredLength(request));
    invite(request);
    return receive(context, request, sharer, file.name());
  }

  private Future<JsonObject> form(RoutingContext context) {
    HttpServerRequest request = context.request();
    String authorization = header(request, "Authorization");
    String token =
        authorization.regionMatches(true, 0, BEARER, 0, BEARER.length())
            ? authorization.substring(BEARER.length()).strip()
            : "";
    Attendee sharer =
        conferences
            .findByToken(token)
            .orElseThrow(() -> new Rejection(401, "The token of a running call is needed"));
    String sharerId = sharer.member().id();
    if (!sharer.member().videoCall()) {
      throw notInVideoCall();
    } else if (beforeFile.contains(sharerId)) {
      throw new Rejection(409, "Another form of this call is being sent");
    }
    try {
      request.setExpectMultipart(true);
    } catch (RuntimeException badBoundaryOrCharset) {
      throw malformedForm();
    }
    beforeFile.add(sharerId);
    Promise<JsonObject> result = Promise.promise();
    AtomicBoolean found = new AtomicBoolean();
    Consumer<Rejection> refuseForm =
        rejection -> {
          if (!found.getAndSet(true)) {
            beforeFile.remove(sharerId);
            result.fail(rejection);
          }
        };
    Runnable noFile =
        () -> refuseForm.accept(new Rejection(400, "The form needs a file in the field 'file'"));
    request.uploadHandler(
        part -> {
          part.handler(discarded -> {});
          if (part.name().equals("file") && !found.getAndSet(true)) {
            beforeFile.remove(sharerId);
            Future.succeededFuture()
                .compose(start -> formFile(context, part, sharer))
                .onFailure(failure -> part.resume())
                .onComplete(result);
          } else {
            noFile.run();
          }
        });
    request
        .exceptionHandler(broken -> refuseForm.accept(malformedForm()))
        .endHandler(end -> noFile.run());
    invite(request);
    return result.future();
  }

  private static Rejection malformedForm() {
    return new Rejection(
        400, "The form is malformed, or its other fields are too many or too long");
  }

  private Future<JsonObject> formFile(
      RoutingContext context, HttpServerFileUpload part, Attendee sharer) {
    String name = Announcement.shownName(part.filename());
    shows.check(sharer, name, declaredLength(context.request()) - FORM_BYTES);
    return receive(context, part, sharer, name);
  }

  private Future<JsonObject> receive(
      RoutingContext context, ReadStream<Buffer> body, Attendee sharer, String name) {
    body.pause();
    return shows
        .begin(sharer, name)
        .compose(
            share -> {
              Transfer transfer =
                  new Transfer(
                      node.vertx(), body, IDLE_LIMIT, (at, bytes) -> shows.store(share, at, bytes));
              context.addEndHandler(closed -> transfer.abort());
              if (context.response().closed()) {
                transfer.abort();
              }
              return transfer
                  .run()
                  .onSuccess(stored -> shows.open(share))
                  .onFailure(failure -> shows.fail(share.deck(), failure))
                  .map(new JsonObject().put("id", share.presentation().number()).put("name", name));
            });
  }

  private static Future<Buffer> smallBody(HttpServerRequest request) {
    Promise<Buffer> read = Promise.promise();
    Buffer body = Buffer.buffer();
    request.handler(
        bytes -> {
          if (body.length() + bytes.length() > Announcement.MAX_BYTES) {
            read.tryFail(
                new Rejection(413, "The JSON is over " + Announcement.MAX_BYTES + " bytes"));
          } else {
            body.appendBuffer(bytes);
          }
        });
    request.endHandler(end -> read.tryComplete(body));
    invite(request);
    return read.future();
  }

  private static void invite(HttpServerRequest request) {
    if (header(request, "Expect").equalsIgnoreCase("100-continue")) {
      request.response().writeContinue();
    }
  }

  private static long declaredLength(HttpServerRequest request) {
    String length = header(request, "Content-Length");
    return length.matches("[0-9]{1,18}") ? Long.parseLong(length) : 0;
  }

  private static String header(HttpServerRequest request, String name) {
    return Objects.requireNonNullElse(request.getHeader(name), "");
  }

  private void refuse(RoutingContext context, Throwable failure) {
    int status = failure instanceof Rejection rejection ? rejection.status() : statusOf(failure);
    if (status == 500) {
      LOG.error("An upload failed", failure);
    } else if (status == 401) {
      context.response().putHeader("WWW-Authenticate", "Bearer");
    }
    answer(context, status, new JsonObject().put("error", SlideShows.reasonOf(failure)));
  }

  /** For what a presentation node refuses while bytes arrive. */
  private static int statusOf(Throwable failure) {
    return switch (Refusal.reasonOf(failure)) {
      case INVALID -> 413;
      case NOT_FOUND, CONFLICT -> 410;
      case FULL, UNREACHABLE -> 503;
      default -> 500;
    };
  }

  private void answer(RoutingContext context, int status, JsonObject reply) {
    HttpServerRequest request = context.request();
    if (context.response().closed()) {
      return;
    }
    if (!request.isEnded()) {
      long timer = node.vertx().setTimer(DISCARD_MS, late -> request.connection().close());
      request.handler(null).endHandler(end -> node.vertx().cancelTimer(timer)).resume();
      // Lets go of a form's fields; later, because the decoder may be what called this.
      node.vertx()
          .runOnContext(
              later -> {
                if (!request.isEnded()) {
                  request.setExpectMultipart(false);
                }
              });
    }
    fromAnywhere(context)
        .setStatusCode(status)
        .putHeader("Content-Type", "application/json")
        .putHeader("X-Content-Type-Options", "nosniff")
        .end(reply.encode() + "\n");
  }

  private static HttpServerResponse fromAnywhere(RoutingContext context) {
    return context.response().putHeader("Access-Control-Allow-Origin", "*");
  }
}
