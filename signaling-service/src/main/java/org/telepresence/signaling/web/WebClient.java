package org.telepresence.signaling.web;

import io.vertx.core.Handler;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** The routes of the web client. They are a fixed list, so no request names a file. */
public final class WebClient {
  private record Entry(String path, String file, String contentType) {}

  private static final String HTML = "text/html; charset=utf-8";
  private static final String SCRIPT = "text/javascript; charset=utf-8";
  private static final String STYLE = "text/css; charset=utf-8";

  private static final List<Entry> ENTRIES =
      List.of(
          new Entry("/", "meeting.html", HTML),
          new Entry("/operator", "operator.html", HTML),
          new Entry("/assets/meeting.js", "meeting.js", SCRIPT),
          new Entry("/assets/meeting.css", "meeting.css", STYLE),
          new Entry("/assets/operator.js", "operator.js", SCRIPT),
          new Entry("/assets/operator.css", "operator.css", STYLE),
          new Entry("/assets/licenses.txt", "licenses.txt", "text/plain; charset=utf-8"),
          new Entry("/assets/logo.svg", "logo.svg", "image/svg+xml"));

  /** Trusted Types make the browser refuse any string that would be parsed as markup. */
  private static final String CONTENT_SECURITY_POLICY =
      String.join(
          "; ",
          "default-src 'none'",
          "script-src 'self'",
          "style-src 'self'",
          "img-src 'self' blob:",
          "connect-src 'self'",
          "base-uri 'none'",
          "form-action 'none'",
          "frame-ancestors 'none'",
          "require-trusted-types-for 'script'");

  private WebClient() {}

  /** Answers GET and HEAD for the pages and their assets, and leaves other requests alone. */
  public static void mount(Router router) {
    mount(router, "/webroot/");
  }

  static void mount(Router router, String resourceFolder) {
    for (Entry entry : ENTRIES) {
      router
          .route(entry.path())
          .method(HttpMethod.GET)
          .method(HttpMethod.HEAD)
          .handler(WebClient::protect)
          .handler(load(resourceFolder + entry.file(), entry.contentType()));
    }
  }

  private static void protect(RoutingContext context) {
    context
        .response()
        .putHeader("Content-Security-Policy", CONTENT_SECURITY_POLICY)
        .putHeader("X-Content-Type-Options", "nosniff")
        .putHeader("Referrer-Policy", "no-referrer");
    context.next();
  }

  private static Handler<RoutingContext> load(String resource, String contentType) {
    try (InputStream in = WebClient.class.getResourceAsStream(resource)) {
      return in == null ? WebClient::notBuilt : new Asset(contentType, in.readAllBytes())::serve;
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + resource, e);
    }
  }

  private static void notBuilt(RoutingContext context) {
    context
        .response()
        .setStatusCode(404)
        .putHeader(HttpHeaders.CONTENT_TYPE, "text/plain; charset=utf-8")
        .end("This build has no web client. Build it with Maven, or start it with deploy/run.\n");
  }
}
