package org.telepresence.system.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.telepresence.system.sip.RawCaller.compose;
import static org.telepresence.system.sip.RawSocket.FINAL;
import static org.telepresence.system.sip.RawSocket.TEXT;

import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.telepresence.system.CappedNode;
import org.telepresence.system.agent.SipMessage;
import org.telepresence.system.agent.UserAgent;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Wait;

/**
 * The limits on one message, request or source: the last that is taken, and the first that is not.
 */
class LimitsTest {
  private static final int KIB = 1024;
  private static final int CALLS = 6;
  private static final int CONNECTIONS = 120;
  private static final String PROXY = "127.0.0.20";

  @AutoClose private static CappedNode node;
  private static Product product;

  @BeforeAll
  static void start() {
    node =
        new CappedNode(
            Product.configure()
                .set("trusted-proxies", PROXY)
                .set("max-calls-per-source", CALLS)
                .set("max-connections-per-source", CONNECTIONS)
                .set("accept-sip-reg", "yes")
                .section("bridge", "id = private", "pin-code = 1234")
                .section("user", "name = ann", "password = right"));
    product = node.product;
  }

  @AfterEach
  void theMeetingGoesOn() {
    node.assertUnharmed();
  }

  @Test
  void aMessageMayHave60KibOnEachTransport() {
    try (RawCaller tcp = caller("127.0.0.2")) {
      assertThat(tcp.ask(optionsOf(60 * KIB)).status()).isEqualTo(200);
      assertThat(tcp.socket().write(optionsOf(60 * KIB + 1)).readToEnd())
          .startsWith("SIP/2.0 513 ");
    }
    try (UserAgent udp = UserAgent.udp(product.port("udp"), "large")) {
      udp.send(optionsOf(60 * KIB));
      udp.await("200", answer -> answer.status() == 200);
      udp.send(optionsOf(60 * KIB + 1));
      udp.await("513", answer -> answer.status() == 513);
    }
    try (RawSocket ws = RawSocket.to(product.port("ws"))) {
      ws.write(RawSocket.upgrade("/")).readHead();
      assertThat(ws.frame(FINAL | TEXT, optionsOf(60 * KIB)).readHead()).contains("SIP/2.0 200 ");
      assertThat(ws.frame(FINAL | TEXT, optionsOf(60 * KIB + 1)).readHead())
          .contains("SIP/2.0 513 ");
      String part = "x".repeat(60 * KIB);
      assertThat(ws.frame(TEXT, part).frame(0, part).frame(0, "x").readToEnd())
          .doesNotContain("SIP");
    }
  }

  @Test
  void headersMayHave16KibIn200LinesWith1000Values() {
    int usualLines = 8;
    try (RawCaller tcp = caller("127.0.0.3")) {
      Function<String, SipMessage> with = lines -> tcp.ask(compose("OPTIONS", "1", "", lines));
      assertThat(with.apply("X: y\r\n".repeat(200 - usualLines).strip()).status()).isEqualTo(200);
      assertThat(with.apply("X: y\r\n".repeat(201 - usualLines).strip()).startLine())
          .endsWith("400 Too Many Headers");
      assertThat(with.apply("Allow: A" + ",A".repeat(980)).status()).isEqualTo(200);
      assertThat(with.apply("Allow: A" + ",A".repeat(1000)).startLine())
          .endsWith("400 Too Many Headers");

      String bare = compose("OPTIONS", "1", "", "X: @@");
      String full = bare.replace("@@", "y".repeat(16 * KIB - bare.length() + 2));
      assertThat(tcp.ask(full).status()).isEqualTo(200);
      assertThat(tcp.socket().write(full.replace("X: ", "X: y")).readToEnd()).isEmpty();
    }
  }

  @Test
  void sdpMayHave48KibIn2000LinesWith16MediaLines() {
    int usualLines = (int) node.offer().lines().count();
    String longest = "a=" + "x".repeat(48 * KIB - node.offer().length() - 4) + "\r\n";
    String media = "m=text 0 RTP/AVP 98\r\n";
    try (RawCaller tcp = caller("127.0.0.4")) {
      Function<String, String> with = more -> tcp.call("sdp", node.offer(more)).startLine();
      assertThat(with.apply(longest)).endsWith("200 OK");
      assertThat(with.apply(longest.replace("a=", "a=x"))).endsWith("413 SDP Too Large");
      assertThat(with.apply("a=x\r\n".repeat(2000 - usualLines))).endsWith("200 OK");
      assertThat(with.apply("a=x\r\n".repeat(2001 - usualLines))).endsWith("413 SDP Too Large");
      assertThat(with.apply(media.repeat(15))).endsWith("200 OK");
      assertThat(with.apply(media.repeat(16))).endsWith("488 Too Many Media Lines");
    }
  }

  @Test
  void jsonInInfoMayHave8192CharactersAnd8Levels() {
    String mute = "{\"action\":\"req_call_mute\",\"enabled\":true,\"x\":%s}";
    String longest = mute.formatted("0" + " ".repeat(8192 - mute.length() + 1));
    List<String> bodies =
        List.of(longest, longest + " ", mute.formatted(nested(7)), mute.formatted(nested(8)));
    try (RawCaller tcp = caller("127.0.0.5")) {
      SipMessage ok = tcp.call("json", node.offer());
      List<Integer> statuses = new ArrayList<>();
      for (String body : bodies) {
        statuses.add(
            tcp.ask(RawCaller.inCall(ok, "INFO", 2 + statuses.size(), "application/json", body))
                .status());
      }
      assertThat(statuses).containsExactly(200, 413, 200, 400);
    }
  }

  @Test
  void callsAreLimitedPerSourceButNotForAProxy() {
    try (RawCaller stranger = caller("127.0.0.6");
        RawCaller proxy = caller(PROXY)) {
      SipMessage last = null;
      for (int i = 0; i < CALLS; i++) {
        last = stranger.call("many", node.offer());
        assertThat(List.of(last.status(), proxy.call("many", node.offer()).status()))
            .containsOnly(200);
      }
      SipMessage refusal = stranger.call("many", node.offer());
      assertThat(refusal.startLine()).endsWith("503 Too Many Calls");
      assertThat(refusal.header("Retry-After")).matches("[5-9]");
      assertThat(proxy.call("many", node.offer()).status()).isEqualTo(200);
      stranger.ask(RawCaller.inCall(last, "BYE", 2, "text/plain", ""));
      assertThat(stranger.call("many", node.offer()).status()).isEqualTo(200);
    }
  }

  @Test
  void wrongPinsAreLimitedPerSourceButNotForAProxy() {
    try (RawCaller stranger = caller("127.0.0.7");
        RawCaller proxy = caller(PROXY)) {
      for (int i = 0; i < 10; i++) {
        assertThat(withPin(stranger, "0")).endsWith("403 Wrong PIN");
        assertThat(withPin(proxy, "0")).endsWith("403 Wrong PIN");
      }
      assertThat(withPin(stranger, "1234")).endsWith("403 Too Many Wrong PINs");
      assertThat(withPin(proxy, "1234")).endsWith("200 OK");
    }
  }

  @Test
  void wrongPasswordsAreLimitedPerSourceButNotForAProxy() {
    try (RawCaller stranger = caller("127.0.0.8");
        RawCaller proxy = caller(PROXY)) {
      for (int i = 0; i < 10; i++) {
        assertThat(List.of(guess(stranger), guess(proxy)))
            .containsOnly("SIP/2.0 403 Wrong Name Or Password");
      }
      assertThat(guess(stranger)).endsWith("403 Too Many Wrong Passwords");
      assertThat(guess(proxy)).endsWith("403 Wrong Name Or Password");
    }
  }

  @Test
  void connectionsAreLimitedPerSourceEvenBeforeTheirHandshakeButNotForAProxy() {
    List<RawSocket> open = new ArrayList<>();
    try {
      for (int i = 0; i < CONNECTIONS - 3; i++) {
        open.add(answered("127.0.0.9"));
        open.add(answered(PROXY));
      }
      double before = node.dropped("too_many_connections");
      for (String transport : List.of("tls", "wss", "https", "tls")) {
        open.add(RawSocket.from("127.0.0.9", product.port(transport)));
        open.add(answered(PROXY));
      }
      Wait.until("a refusal", () -> node.dropped("too_many_connections") == before + 1);
    } finally {
      open.forEach(RawSocket::close);
    }
  }

  @Test
  void aParticipantMayHaveFourSubscriptions() {
    try (RawCaller tcp = caller("127.0.0.10")) {
      String token = "TP-Token: " + tcp.call("roster", node.offer()).header("TP-Token");
      for (int i = 0; i < 5; i++) {
        assertThat(
                tcp.ask(compose("SUBSCRIBE", "roster", "", "Event: conference", token)).startLine())
            .endsWith(i < 4 ? "200 OK" : "403 Too Many Subscriptions");
      }
    }
  }

  @Test
  void anHttpRequestMayHave100HeaderLines() {
    try (RawSocket ws = RawSocket.to(product.port("ws"))) {
      String upgrade = RawSocket.upgrade("/").strip() + "\r\n" + "x: y\r\n".repeat(94);
      assertThat(ws.write(upgrade + "x: y\r\n\r\n").readThrough("lines.\n"))
          .startsWith("HTTP/1.1 431");
      assertThat(ws.write(upgrade + "\r\n").readHead()).startsWith("HTTP/1.1 101");
    }
  }

  @Test
  void theApiLimitsBodiesIdsAndPins() {
    String body = "{\"id\":\"padded\"}";
    assertThat(create(body + " ".repeat(16 * KIB - body.length()))).isEqualTo(201);
    assertThat(create(body + " ".repeat(16 * KIB - body.length() + 1))).isEqualTo(413);
    assertThat(
            product.api("POST", "/bridges", "{\"id\":" + nested(7) + "}").json().getString("field"))
        .isEqualTo("id");
    assertThat(product.api("POST", "/bridges", "{\"id\":" + nested(8) + "}").text())
        .contains("at most 8 deep");
    assertThat(create(JsonObject.of("id", "i".repeat(128), "pin", "1".repeat(32)).encode()))
        .isEqualTo(201);
    assertThat(create(JsonObject.of("id", "i".repeat(129)).encode())).isEqualTo(400);
    assertThat(create(JsonObject.of("id", "i", "pin", "1".repeat(33)).encode())).isEqualTo(400);
  }

  @Test
  void aNodeTakes100EventReaders() {
    String request =
        "GET /api/v1/events HTTP/1.1\r\nHost: h\r\nAuthorization: Bearer "
            + Product.API_TOKEN
            + "\r\n\r\n";
    List<RawSocket> readers = new ArrayList<>();
    try {
      for (int i = 0; i < 100; i++) {
        readers.add(RawSocket.from("127.0.0.11", product.port("http")));
        assertThat(readers.get(i).write(request).readHead()).startsWith("HTTP/1.1 200");
      }
      assertThat(product.api("GET", "/events").headers().firstValue("Retry-After")).isPresent();
    } finally {
      readers.forEach(RawSocket::close);
    }
  }

  private static RawCaller caller(String source) {
    return RawCaller.from(source, product.port("tcp"));
  }

  private static RawSocket answered(String source) {
    RawSocket socket = RawSocket.from(source, product.port("tcp"));
    assertThat(socket.write("\r\n\r\n").readThrough("\n")).isEqualTo("\r\n");
    return socket;
  }

  private static String optionsOf(int bytes) {
    String longer = RawSocket.request("OPTIONS", "TCP", "x".repeat(bytes));
    return RawSocket.request("OPTIONS", "TCP", "x".repeat(2 * bytes - longer.length()));
  }

  private static String nested(int levels) {
    return "[".repeat(levels) + "]".repeat(levels);
  }

  private static String withPin(RawCaller caller, String pin) {
    return caller.call("private", node.offer(), "TP-BridgePin: " + pin).startLine();
  }

  private static String guess(RawCaller caller) {
    String challenge = caller.ask(compose("REGISTER", "ann", "")).header("WWW-Authenticate");
    String credentials =
        "Authorization: " + challenge + ", username=\"ann\", uri=\"sip:h\", response=\"0\"";
    return caller.ask(compose("REGISTER", "ann", "", credentials)).startLine();
  }

  private static int create(String json) {
    return product.api("POST", "/bridges", json).status();
  }
}
