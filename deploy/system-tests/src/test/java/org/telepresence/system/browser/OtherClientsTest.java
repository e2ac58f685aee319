package org.telepresence.system.browser;

import static java.awt.Color.BLUE;
import static java.awt.Color.RED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.telepresence.system.browser.Venue.PHONE_HZ;
import static org.telepresence.system.browser.Venue.RED_HZ;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.telepresence.system.av.Picture;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Product;

/** WebRTC callers other than the web client in Chromium. */
class OtherClientsTest {
  private static Product product;

  @BeforeAll
  static void start() {
    product = Product.configure().set("video-layout", "grid").start();
  }

  @AfterAll
  static void stop() {
    product.close();
  }

  @Test
  void sipJsAsPublishedJoinsOnTheWsTransport() throws IOException {
    HttpServer site = HttpServer.create(Ports.loopback(0), 0);
    site.createContext("/", OtherClientsTest::serveFile);
    site.start();
    try (Chromium browser = Chromium.start(RED, RED_HZ);
        Phone phone = phone("1")) {
      browser.open(
          "http://127.0.0.1:%d/test/browser/sip-js.html".formatted(site.getAddress().getPort()));
      browser.evaluate("dial(%s, %s)", "ws://127.0.0.1:" + product.port("ws"), "sip:1@127.0.0.1");

      browser.awaitColors(RED, BLUE);
      browser.awaitTones(PHONE_HZ);
      phone.awaitColors(RED, BLUE);
      phone.awaitTones(RED_HZ);
    } finally {
      site.stop(0);
    }
  }

  @Test
  @Tag("slow")
  void firefoxJoinsWithTheWebClient() {
    try (Firefox firefox = new Firefox();
        Phone phone = phone("2")) {
      MeetingPage.join(firefox, product, "2", "Firefox");

      firefox.awaitColors(BLUE);
      firefox.awaitTones(PHONE_HZ);
      phone.awaitSound("Firefox's tone", sound -> sound.levelDb(Firefox.TONE_HZ) > -30);
      Color first =
          secondTile(
              phone.awaitPicture("Firefox's camera", picture -> isVivid(secondTile(picture))));
      phone.awaitPicture(
          "its colour changing",
          picture -> isVivid(secondTile(picture)) && !Picture.isNear(secondTile(picture), first));
      assertThat(firefox.faults()).isEmpty();
    }
  }

  private static Phone phone(String bridge) {
    return Phone.named("Phone").tone(PHONE_HZ).video(VideoCodec.VP8, BLUE).call(product, bridge);
  }

  private static Color secondTile(Picture picture) {
    return picture.color(picture.width() * 3 / 4, picture.height() / 2);
  }

  private static boolean isVivid(Color color) {
    return Math.max(color.getRed(), color.getGreen()) > 120;
  }

  private static void serveFile(HttpExchange exchange) throws IOException {
    Path file = Browser.WEB.resolve(exchange.getRequestURI().getPath().substring(1)).normalize();
    try (exchange) {
      if (!file.startsWith(Browser.WEB) || !Files.isRegularFile(file)) {
        exchange.sendResponseHeaders(404, -1);
        return;
      }
      exchange
          .getResponseHeaders()
          .set("Content-Type", file.toString().endsWith(".js") ? "text/javascript" : "text/html");
      exchange.sendResponseHeaders(200, 0);
      Files.copy(file, exchange.getResponseBody());
    }
  }
}
