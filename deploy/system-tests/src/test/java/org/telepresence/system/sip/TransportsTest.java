package org.telepresence.system.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.telepresence.system.sip.Dialing.dial;
import static org.telepresence.system.sip.RawSocket.FINAL;
import static org.telepresence.system.sip.RawSocket.TEXT;

import java.io.IOException;
import java.io.InputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.telepresence.system.agent.Sdp;
import org.telepresence.system.agent.SipMessage;
import org.telepresence.system.process.Io;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Program;
import org.telepresence.system.process.Reply;
import org.telepresence.system.process.Setup;
import org.telepresence.system.process.Wait;

/** Each kind of socket, with mutual TLS on and tight limits on connections. */
class TransportsTest {
  private static final String OK = "SIP/2.0 200 OK";
  private static final int MAX_CONNECTIONS = 12;
  private static final int IPV6_PORT = Ports.free();
  private static final InetAddress IPV6_LOOPBACK = Io.get(() -> InetAddress.getAllByName("::1")[0]);
  private static Product product;
  private static SSLContext certified;
  private static SSLContext anonymous;

  @BeforeAll
  static void start() throws Exception {
    Setup setup = Product.configure();
    Path pem = setup.folder().resolve("both.pem");
    Path store = setup.folder().resolve("both.p12");
    Program.run(
        "sh",
        "-ec",
        """
        openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=test \
          -addext subjectAltName=IP:127.0.0.1 -keyout "$0" -out "$0"
        openssl pkcs12 -export -in "$0" -out "$1" -passout pass:test""",
        pem.toString(),
        store.toString());
    if (hasIpv6()) {
      setup.line("transport = udp;::1;" + IPV6_PORT).unset("media-address");
    }
    product =
        setup
            .set("ssl-private-key", pem)
            .set("ssl-public-key", pem)
            .set("ssl-ca", pem)
            .set("ssl-mutual-auth", "yes")
            .javaOptions("-XX:TieredStopAtLevel=1 -Xmx128m")
            .set("connection-idle-timeout", 3)
            .set("max-connections-per-source", MAX_CONNECTIONS)
            .launch();
    certified = tls(store, true);
    anonymous = tls(store, false);
    product.awaitReady();
  }

  @AfterAll
  static void stop() {
    product.close();
  }

  @Test
  void startUpNamesEachAddressAndTheUrl() {
    assertThat(product.log())
        .contains("udp 127.0.0.1:" + product.port("udp"), "wss 127.0.0.1:" + product.port("wss"))
        .contains("Open " + product.url("/"));
  }

  @Test
  void tcpIsFramedAndAnswersKeepAlives() {
    try (RawSocket tcp = RawSocket.to(product.port("tcp"))) {
      assertThat(tcp.write("\r\n\r\n").readThrough("\n")).isEqualTo("\r\n");
      String two = RawSocket.options("TCP") + RawSocket.request("OPTIONS", "TCP", "v=0");
      tcp.write(two.substring(0, two.length() - 2));
      assertThat(tcp.readHead()).startsWith(OK);
      assertThat(tcp.write("=0").readHead()).startsWith(OK);
      assertThat(tcp.write(RawSocket.options("TCP").replace("l: 0", "l: 2000000000")).readToEnd())
          .startsWith("SIP/2.0 513 ");
    }
  }

  @Test
  void aWebSocketMayComeInPieces() {
    try (RawSocket ws = RawSocket.to(product.port("ws"))) {
      String upgrade = RawSocket.upgrade("/any/path");
      ws.write(upgrade.substring(0, 30));
      Wait.pass(Duration.ofMillis(50));
      assertThat(ws.write(upgrade.substring(30)).readHead())
          .startsWith("HTTP/1.1 101")
          .containsIgnoringCase("sec-websocket-protocol: sip");
      String options = RawSocket.options("WS");
      ws.frame(TEXT, options.substring(0, 40)).frame(FINAL | 0x09, "alive?");
      assertThat(ws.readThrough("alive?")).endsWith("alive?");
      assertThat(ws.frame(FINAL, options.substring(40)).readHead()).contains(OK);
    }
  }

  @Test
  void aCallKeepsItsWebSocketOpenAndEndsWithIt() {
    try (RawSocket ws = RawSocket.to(product.port("ws"))) {
      ws.write(RawSocket.upgrade("/")).readHead();
      String offer = Sdp.describe(1, "m=audio 9 RTP/AVP 0");
      String invite = RawSocket.request("INVITE", "WS", offer).replace("sip:10@", "sip:ws@");
      assertThat(ws.frame(FINAL | TEXT, invite).readThrough("m=audio")).contains(OK);

      String tcpStart = RawSocket.options("TCP").substring(0, 20);
      try (RawSocket idle = RawSocket.to(product.port("tcp"));
          RawSocket slow = RawSocket.to(product.port("tcp")).write(tcpStart);
          RawSocket slowHttp = RawSocket.to(product.port("http")).write("GET / HT")) {
        assertThat(idle.readToEnd() + slow.readToEnd() + slowHttp.readToEnd()).isEmpty();
      }
      assertThat(ws.frame(FINAL | TEXT, RawSocket.options("WS")).readThrough("1 OPTIONS"))
          .endsWith("1 OPTIONS");
    }
    product.program().awaitLog("connection closed");
  }

  @Test
  void requestsThatCannotBeRoutedAreRefusedWithoutAnErrorInTheLog() {
    assertThat(http("GET / HTTP/1.1")).startsWith("HTTP/1.1 400");
    assertThat(http("GET /%zz HTTP/1.1\r\nHost: localhost")).startsWith("HTTP/1.1 400");
    assertThat(http("GET ?query HTTP/1.1\r\nHost: localhost")).startsWith("HTTP/1.1 400");
    assertThat(http("OPTIONS * HTTP/1.1\r\nHost: localhost")).startsWith("HTTP/1.1 404");
    assertThat(http("GET /none HTTP/1.1\r\nHost: localhost")).startsWith("HTTP/1.1 404");
    assertThat(http("PUT /none HTTP/1.1\r\nHost: localhost")).startsWith("HTTP/1.1 405");
    assertThat(product.log()).doesNotContain(" ERROR ");
  }

  @Test
  void tlsSentToAPlainPortIsClosedWithALogLine() {
    for (String transport : List.of("ws", "tcp")) {
      try (RawSocket wrong = secure(certified, transport)) {
        assertThat(wrong.readToEnd()).isEmpty();
      }
    }
    product.program().awaitLog("sent TLS to the plain port ws 127.0.0.1:" + product.port("ws"));
  }

  @Test
  void secureTransportsDemandACertificate() {
    try (RawSocket tls = secure(certified, "tls")) {
      assertThat(tls.write(RawSocket.options("TLS")).readHead()).startsWith(OK);
    }
    for (String transport : List.of("wss", "https")) {
      try (RawSocket wss = secure(certified, transport)) {
        assertThat(wss.write(RawSocket.upgrade("/sip")).readHead()).startsWith("HTTP/1.1 101");
        assertThat(wss.frame(FINAL | TEXT, RawSocket.options("WSS")).readHead()).contains(OK);
      }
    }
    for (String transport : List.of("tls", "wss")) {
      try (RawSocket refused = secure(anonymous, transport)) {
        assertThat(refused.readToEnd()).isEmpty();
      }
    }
    product.program().awaitLog("a TLS handshake on tls");
    try (RawSocket page = secure(anonymous, "https")) {
      assertThat(page.write(RawSocket.upgrade("/sip")).readHead()).startsWith("HTTP/1.1 403");
    }
  }

  @Test
  void theBridgeCallsOutOverTls() throws IOException {
    try (ServerSocket callee =
        certified
            .getServerSocketFactory()
            .createServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      callee.setSoTimeout((int) Wait.PATIENCE.toMillis());
      CompletableFuture<Reply> dialed =
          dial(product, "20", "sips:bob@127.0.0.1:" + callee.getLocalPort());
      try (RawSocket tls = new RawSocket(callee.accept())) {
        SipMessage invite = SipMessage.parse(tls.readHead());
        assertThat(invite.header("Contact")).contains(":" + product.port("tls"));
        tls.write(invite.reply(603, "Decline", "").toString());
        assertThat(dialed.join().json().getInteger("sip_status")).isEqualTo(603);
      }
    }
  }

  @Test
  void connectionsAreLimitedPerSource() {
    List<RawSocket> open = new ArrayList<>();
    Wait.until(
        "a refusal",
        () -> {
          open.add(RawSocket.from("127.0.0.9", product.port("tcp")));
          return open.get(open.size() - 1).write("\r\n\r\n").readThrough("\n").isEmpty();
        });
    assertThat(open).hasSizeGreaterThan(MAX_CONNECTIONS);
    assertThat(
            product.metrics().sum("telepresence_sip_dropped_total", "reason=too_many_connections"))
        .isEqualTo(1);
    try (RawSocket other = RawSocket.from("127.0.0.10", product.port("tcp"))) {
      assertThat(other.write(RawSocket.options("TCP")).readHead()).startsWith(OK);
    }
    open.forEach(RawSocket::close);
  }

  @Test
  void aPeerThatNeverReadsIsDropped() {
    // Each answer repeats the long Via, so the buffers fill soon.
    String request = RawSocket.options("TCP").replace(";rport", ";pad=" + "x".repeat(8000));
    try (RawSocket deaf = RawSocket.to(product.port("tcp"))) {
      assertThatThrownBy(
              () -> {
                for (int i = 0; i < 10_000; i++) {
                  deaf.write(request);
                }
              })
          .hasRootCauseInstanceOf(SocketException.class);
    }
    assertThat(product.metrics().sum("telepresence_sip_dropped_total", "reason=slow_reader"))
        .isEqualTo(1);
  }

  @Test
  void aCallOverIpv6GetsIpv6Addresses() throws IOException {
    Assumptions.assumeTrue(hasIpv6(), "this machine has no IPv6 loopback");
    try (DatagramSocket socket = new DatagramSocket(0, IPV6_LOOPBACK)) {
      socket.setSoTimeout((int) Wait.PATIENCE.toMillis());
      String offer = Sdp.describe(1, "m=audio 9 RTP/AVP 0").replace("IP4 127.0.0.1", "IP6 ::1");
      byte[] invite = RawSocket.request("INVITE", "UDP", offer).getBytes(UTF_8);
      socket.send(new DatagramPacket(invite, invite.length, IPV6_LOOPBACK, IPV6_PORT));
      SipMessage answer;
      do {
        DatagramPacket packet = new DatagramPacket(new byte[4096], 4096);
        socket.receive(packet);
        answer = SipMessage.parse(new String(packet.getData(), 0, packet.getLength(), UTF_8));
      } while (answer.status() < 200);
      assertThat(answer.header("Contact")).startsWith("<sip:10@[::1]:" + IPV6_PORT + ">");
      assertThat(answer.header("Via")).contains("received=::1");
      assertThat(answer.sdp().audio().address().getAddress()).isEqualTo(IPV6_LOOPBACK);
    }
  }

  private static String http(String head) {
    try (RawSocket http = RawSocket.to(product.port("http"))) {
      return http.write(head + "\r\n\r\n").readHead();
    }
  }

  private static boolean hasIpv6() {
    try (DatagramSocket probe = new DatagramSocket(0, IPV6_LOOPBACK)) {
      return probe.isBound();
    } catch (IOException absent) {
      return false;
    }
  }

  private static RawSocket secure(SSLContext context, String transport) {
    return new RawSocket(
        Io.get(
            () ->
                context.getSocketFactory().createSocket(Ports.LOOPBACK, product.port(transport))));
  }

  private static SSLContext tls(Path file, boolean withKey) throws Exception {
    KeyStore store = KeyStore.getInstance("PKCS12");
    try (InputStream in = Files.newInputStream(file)) {
      store.load(in, "test".toCharArray());
    }
    KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
    keys.init(store, "test".toCharArray());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("SunX509");
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(withKey ? keys.getKeyManagers() : null, trust.getTrustManagers(), null);
    return context;
  }
}
