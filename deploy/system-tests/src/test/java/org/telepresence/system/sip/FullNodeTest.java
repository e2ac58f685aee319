package org.telepresence.system.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.telepresence.system.sip.RawCaller.compose;

import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import io.vertx.core.json.JsonObject;
import java.io.UncheckedIOException;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.telepresence.system.CappedNode;
import org.telepresence.system.agent.SipMessage;
import org.telepresence.system.agent.UserAgent;
import org.telepresence.system.process.Io;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Wait;

/**
 * Fills every total of a node with a heap of 128 MiB at once. The source is a trusted proxy, so
 * that no limit per source comes first.
 */
@Tag("slow")
class FullNodeTest {
  private static final int MOST = 5000;

  private final CappedNode node =
      new CappedNode(
          Product.configure()
              .set("trusted-proxies", Ports.LOOPBACK)
              .set("accept-sip-reg", "yes")
              .set("connection-idle-timeout", 600)
              .set("avpf-tail-length", "500;500")
              .set("media-setup-timeout", 120)
              .rtpPorts(1000));
  private final Product product = node.product;
  private final RawCaller caller = RawCaller.from(Ports.LOOPBACK, product.port("tcp"));
  private final VideoFlood flood = new VideoFlood(node);
  private final StalledSetups stalled = new StalledSetups(node);
  private final List<RawSocket> open = new ArrayList<>();

  @AfterEach
  void stop() {
    try (node;
        caller) {
      open.forEach(RawSocket::close);
    }
  }

  @ParameterizedTest
  @CsvSource({"audio, 250", "video, 8", "heavy, 15", "dtls, 60", "ice, 100"})
  void allTotalsFitIntoTheHeapTogether(String kind, int usualCalls) {
    assertThat(fill("409", this::createBridge)).isEqualTo(1280);
    assertThat(fill("503 Too Many Registrations", this::register)).isEqualTo(853);
    int calls = fill("503 Too Many Calls", i -> call(kind, i));
    assertThat(calls).isGreaterThan(usualCalls);
    stalled.flood();
    node.assertUnharmed();

    fillConnections(kind.equals("video"));
    fillRequests();
    if (kind.equals("video")) {
      flood.run();
    }
    node.assertUnharmed();
    assertThat(caller.ask(compose("OPTIONS", "1", "")).status()).isEqualTo(200);

    open.forEach(RawSocket::close);
    Wait.until(
        "free connections", () -> product.metrics().sum("telepresence_sip_connections") < 10);
    product.api("DELETE", "/bridges/call0");
    product.api("DELETE", "/bridges/call1");
    Wait.until("room for a call", () -> caller.call("again", node.offer()).status() == 200);
  }

  @Test
  void unfinishedMessagesAndUnreadAnswersAreLimitedInAll() {
    String unfinished =
        RawSocket.request("OPTIONS", "TCP", "x".repeat(59_000)).substring(0, 59_000);
    crowd("slow_sender", () -> connect("tcp").write(unfinished));
    crowd("slow_sender", () -> webSocket().frame(RawSocket.TEXT, unfinished).frame(0, unfinished));
    crowd(
        "slow_sender",
        () ->
            connect("http")
                .write(
                    "GET /none HTTP/1.1\r\nHost: h\r\n\r\nGET / HTTP/1.1\r\n"
                        + "a:b\r\n".repeat(1500)));

    String get =
        "GET /api/v1/openapi.json HTTP/1.1\r\nHost: h\r\nAuthorization: Bearer "
            + Product.API_TOKEN
            + "\r\n\r\n";
    crowd("slow_reader", () -> connect("http").write(get.repeat(500)));
  }

  /** Opens connections until one is closed for a reason; the small one that came first stays. */
  private void crowd(String reason, Runnable connect) {
    double before = node.dropped(reason);
    for (int i = 0; i < (reason.equals("slow_reader") ? 5 : 200); i++) {
      try {
        connect.run();
      } catch (UncheckedIOException closedAlready) {
        break;
      }
    }
    Wait.until(reason, () -> node.dropped(reason) > before);
    assertThat(caller.ask(compose("OPTIONS", "1", "")).status()).isEqualTo(200);
    node.assertUnharmed();
    open.forEach(RawSocket::close);
    Wait.until(
        "free connections", () -> product.metrics().sum("telepresence_sip_connections") < 10);
  }

  /** Repeats a request until it is refused in this way, and gives how many were taken. */
  private static int fill(String refusal, IntFunction<String> request) {
    for (int taken = 0; taken < MOST; taken++) {
      String answer = request.apply(taken);
      if (!answer.matches("(?s)(SIP/2.0 |HTTP/1.1 )?(101|20[01]).*")) {
        assertThat(answer).contains(refusal);
        return taken;
      }
    }
    throw new AssertionError("no " + refusal + " came");
  }

  private String createBridge(int i) {
    JsonObject bridge =
        JsonObject.of(
            "id", i + "b".repeat(120), "pin", "1", "moderator_pin", "2", "layout", "grid");
    return product.api("POST", "/bridges", bridge.encode()).toString();
  }

  private String register(int i) {
    String uri = "<sip:" + "p".repeat(480) + "@raw.invalid>";
    String request =
        compose(
            "REGISTER", i + "u".repeat(120), "", "Path: " + String.join(",", uri, uri, uri, uri));
    return caller
        .ask(request.replace("Contact: <sip:raw@raw.invalid>", "Contact: " + uri))
        .startLine();
  }

  /** Each in a bridge of its own. A heavy call has much that its dialog and its leg must keep. */
  private String call(String kind, int i) {
    String route =
        "Record-Route: "
            + String.join(
                ",", IntStream.range(0, 900).mapToObj(hop -> "<sip:h" + hop + ">").toList());
    SipMessage answer =
        switch (kind) {
          case "video" -> flood.add(caller.call("call" + i, node.videoOffer()));
          case "heavy" ->
              caller.call(
                  "call" + i, node.offer("a=fmtp:0 x=" + "y".repeat(45_000) + "\r\n"), route);
          case "dtls" -> stalled.call(caller, "call" + i);
          case "ice" -> caller.call("call" + i, stalled.iceOffer());
          default -> caller.call("call" + i, node.offer());
        };
    return answer.startLine();
  }

  /** WebSockets with as many headers as may be, of which some then hold an unfinished message. */
  private void fillConnections(boolean secure) {
    String upgrade =
        RawSocket.upgrade("/" + "p".repeat(4000)).strip()
            + "\r\n"
            + ("x: " + "y".repeat(75) + "\r\n").repeat(94)
            + "\r\n";
    int taken = fill("", i -> upgradeOrClose(secure, upgrade));
    assertThat(taken).isCloseTo(secure ? 205 : 480, within(4));
    assertThat(node.dropped("too_many_connections")).isEqualTo(1);
    open.subList(0, 40).forEach(socket -> socket.frame(RawSocket.TEXT, "x".repeat(60_000)));
  }

  /** Over UDP an answer is kept for 32 s, and it repeats the long Via. */
  private void fillRequests() {
    try (UserAgent udp = UserAgent.udp(product.port("udp"), "asker")) {
      fill(
          "503 Too Many Requests In Progress",
          i -> {
            String query =
                compose("REGISTER", "nobody", "")
                    .replace("Contact:", "X:")
                    .replace(";rport", ";rport;x=" + "y".repeat(15_000));
            udp.send(query);
            String callId = SipMessage.parse(query).callId();
            return udp.await("an answer", answer -> answer.callId().equals(callId)).startLine();
          });
    }
  }

  private String upgradeOrClose(boolean secure, String upgrade) {
    try {
      return (secure ? connectSecurely() : connect("ws")).write(upgrade).readHead();
    } catch (UncheckedIOException closed) {
      return "";
    }
  }

  /** The product's certificate is one that it has just made itself. */
  private RawSocket connectSecurely() {
    try {
      SSLContext tls = SSLContext.getInstance("TLS");
      tls.init(null, InsecureTrustManagerFactory.INSTANCE.getTrustManagers(), null);
      open.add(
          new RawSocket(
              Io.get(
                  () -> tls.getSocketFactory().createSocket(Ports.LOOPBACK, product.port("wss")))));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }

    return open.get(open.size() - 1);
  }

  private RawSocket webSocket() {
    RawSocket socket = connect("ws");
    socket.write(RawSocket.upgrade("/")).readHead();
    return socket;
  }

  private RawSocket connect(String transport) {
    open.add(RawSocket.to(product.port(transport)));
    return open.get(open.size() - 1);
  }
}
