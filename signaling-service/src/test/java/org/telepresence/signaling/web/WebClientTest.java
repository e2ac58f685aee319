package org.telepresence.signaling.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Vertx;
import io.vertx.ext.web.Router;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class WebClientTest {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static Vertx vertx;
  private static int port;

  @BeforeAll
  static void serve() {
    vertx = Vertx.vertx();
    Router router = Router.router(vertx);
    WebClient.mount(router, "/test-webroot/");
    router.route().handler(context -> context.response().setStatusCode(418).end());
    port =
        vertx.createHttpServer().requestHandler(router).listen(0, "127.0.0.1").await().actualPort();
  }

  @AfterAll
  static void stop() {
    vertx.close().await();
  }

  @Test
  void servesThePageUnderAPolicyThatAllowsOnlyItsOwnFiles() {
    HttpResponse<byte[]> page = send("GET", "/?bridge=10");

    assertThat(page.body()).asString(UTF_8).contains("<title>Meeting</title>");
    assertThat(page.headers().firstValue("Content-Type")).contains("text/html; charset=utf-8");
    assertThat(page.headers().firstValue("Content-Security-Policy").orElseThrow())
        .contains("default-src 'none'", "script-src 'self'", "frame-ancestors 'none'")
        .doesNotContain("unsafe");
  }

  @Test
  void sendsNoBodyForAnUnchangedFileOrForHead() {
    String tag = send("GET", "/").headers().firstValue("ETag").orElseThrow();

    assertThat(send("GET", "/", "If-None-Match", tag).statusCode()).isEqualTo(304);
    assertThat(send("GET", "/", "If-None-Match", "W/\"older\"").statusCode()).isEqualTo(200);
    assertThat(send("HEAD", "/").statusCode()).isEqualTo(200);
  }

  @Test
  void compressesForThoseWhoAsk() throws IOException {
    byte[] packed = send("GET", "/", "Accept-Encoding", "br, gzip").body();

    assertThat(new GZIPInputStream(new ByteArrayInputStream(packed)).readAllBytes())
        .isEqualTo(send("GET", "/").body());
  }

  @Test
  void leavesOtherRequestsToOtherRoutes() {
    assertThat(send("POST", "/").statusCode()).isEqualTo(418);
    assertThat(send("GET", "/assets/../test-webroot/meeting.html").statusCode()).isEqualTo(418);
  }

  @Test
  void saysSoWhenTheClientWasNotBuilt() {
    HttpResponse<byte[]> page = send("GET", "/operator");

    assertThat(page.statusCode()).isEqualTo(404);
    assertThat(page.body()).asString(UTF_8).contains("no web client");
  }

  private static HttpResponse<byte[]> send(String method, String path, String... header) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
            .method(method, HttpRequest.BodyPublishers.noBody());
    if (header.length > 0) {
      request.headers(header);
    }
    return CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray()).join();
  }
}
