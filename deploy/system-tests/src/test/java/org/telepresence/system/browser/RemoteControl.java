package org.telepresence.system.browser;

import io.vertx.core.json.JsonObject;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.telepresence.system.process.Wait;

/** Commands over a WebSocket, in the shape that DevTools and WebDriver BiDi share. */
final class RemoteControl implements AutoCloseable {
  private static final HttpClient CLIENT = HttpClient.newHttpClient();

  private final Map<Integer, CompletableFuture<JsonObject>> waiting = new ConcurrentHashMap<>();
  private final WebSocket socket;
  private int lastId;

  RemoteControl(String url) {
    socket = CLIENT.newWebSocketBuilder().buildAsync(URI.create(url), new Answers()).join();
  }

  /** Returns the command's result; an error or no answer fails the test. */
  synchronized JsonObject call(String method, JsonObject parameters) {
    CompletableFuture<JsonObject> pending = new CompletableFuture<>();
    waiting.put(++lastId, pending);
    socket
        .sendText(
            JsonObject.of("id", lastId, "method", method, "params", parameters).encode(), true)
        .join();
    JsonObject answer =
        pending
            .completeOnTimeout(
                JsonObject.of("error", "no answer"), Wait.PATIENCE.toSeconds(), TimeUnit.SECONDS)
            .join();
    if (answer.containsKey("error")) {
      throw new AssertionError(method + " " + parameters + " failed: " + answer);
    }
    return answer.getJsonObject("result");
  }

  @Override
  public void close() {
    socket.abort();
  }

  private final class Answers implements WebSocket.Listener {
    private final StringBuilder text = new StringBuilder();

    @Override
    public CompletionStage<?> onText(WebSocket source, CharSequence part, boolean last) {
      text.append(part);
      if (last) {
        JsonObject message = new JsonObject(text.toString());
        text.setLength(0);
        CompletableFuture<JsonObject> pending = waiting.remove(message.getInteger("id", -1));
        if (pending != null) {
          pending.complete(message);
        }
      }
      return WebSocket.Listener.super.onText(source, part, last);
    }
  }
}
