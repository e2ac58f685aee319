package org.telepresence.system.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;

/** The answer to an HTTP request. */
public record Reply(int status, HttpHeaders headers, byte[] bytes) {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();

  public static Reply get(String url) {
    return to(HttpRequest.newBuilder(URI.create(url)));
  }

  /** Sends a request and waits for its answer. */
  public static Reply to(HttpRequest.Builder request) {
    HttpRequest built = request.timeout(Wait.PATIENCE).build();
    HttpResponse<byte[]> response =
        Io.get(() -> CLIENT.send(built, HttpResponse.BodyHandlers.ofByteArray()));
    return new Reply(response.statusCode(), response.headers(), response.body());
  }

  public String text() {
    return new String(bytes, UTF_8);
  }

  public JsonObject json() {
    return new JsonObject(text());
  }

  public JsonArray array() {
    return new JsonArray(text());
  }

  @Override
  public String toString() {
    return status + " " + text();
  }
}
