package org.telepresence.signaling.api;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.json.Json;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.telepresence.signaling.control.Fields;
import org.telepresence.signaling.seat.Rejection;

/** One request to the API, and the ways to answer it. */
record Exchange(RoutingContext context) {
  static final int MAX_BODY_BYTES = 16 * 1024;

  private static final int MAX_DEPTH = 8;
  private static final TypeReference<LinkedHashMap<String, Object>> OBJECT =
      new TypeReference<>() {};
  private static final ObjectMapper MAPPER =
      new ObjectMapper(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
                  .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                  .build())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  String bridgeId() {
    return Objects.requireNonNull(context.pathParam("bridge"));
  }

  String participantId() {
    return Objects.requireNonNull(context.pathParam("participant"));
  }

  @Nullable String query(String name) {
    try {
      return context.request().getParam(name);
    } catch (IllegalArgumentException badEscape) {
      throw new Rejection(400, "The query is malformed");
    }
  }

  /** Reads the body as JSON, whatever type it claims: {@code curl -d} claims a form. */
  Future<Fields> fields(String... allowed) {
    Buffer body = Buffer.buffer();
    if (context.request().isEnded()) {
      return Future.succeededFuture(body).map(empty -> parse(empty.getBytes()));
    }
    return Future.<Buffer>future(
            read -> {
              if ("100-continue".equalsIgnoreCase(context.request().getHeader("Expect"))) {
                context.response().writeContinue();
              }
              context
                  .request()
                  .handler(
                      chunk -> {
                        if (body.length() + chunk.length() <= MAX_BODY_BYTES) {
                          body.appendBuffer(chunk);
                        } else {
                          read.tryFail(
                              new Rejection(413, "The body is over " + MAX_BODY_BYTES + " bytes"));
                        }
                      })
                  .exceptionHandler(broken -> read.tryFail(new Rejection(400, "Broken request")))
                  .endHandler(end -> read.tryComplete(body))
                  .resume();
            })
        .map(whole -> parse(whole.getBytes()).only(allowed));
  }

  static Fields parse(byte[] body) {
    Map<String, Object> object;
    try {
      object = MAPPER.readValue(body, OBJECT);
    } catch (IOException malformed) {
      object = null;
    }
    if (object == null) {
      throw new Rejection(400, "The body must be one JSON object, at most " + MAX_DEPTH + " deep");
    }
    return new Fields(new JsonObject(object));
  }

  Future<Void> json(int status, Object value) {
    return send(status, "application/json", Buffer.buffer(Json.encode(value) + "\n"));
  }

  Future<Void> send(int status, String type, Buffer body) {
    return response(status).putHeader("Content-Type", type).end(body);
  }

  Future<Void> noContent() {
    return response(204).end();
  }

  HttpServerResponse response(int status) {
    return context
        .response()
        .setStatusCode(status)
        .putHeader("Cache-Control", "no-store")
        .putHeader("X-Content-Type-Options", "nosniff");
  }
}
