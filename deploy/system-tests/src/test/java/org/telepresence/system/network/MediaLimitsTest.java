package org.telepresence.system.network;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.telepresence.system.CappedNode;
import org.telepresence.system.agent.Call;
import org.telepresence.system.agent.Sdp;
import org.telepresence.system.agent.UserAgent;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Wait;
import org.telepresence.system.rtp.RtpPacket;
import org.telepresence.system.wire.UdpSocket;

/** Callers go past each media limit of a node with a small heap, while another call goes on. */
class MediaLimitsTest {
  private static final int VP8 = 96;
  private static final int LARGEST_PAYLOAD = 16 * 1024 - 12;

  @AutoClose private static CappedNode node;
  private static Product product;

  private final List<Caller> callers = new ArrayList<>();
  private int unread;
  private double readBefore;

  /** A caller who sends whatever the test makes up, from one socket. */
  private record Caller(UserAgent agent, UdpSocket socket, Call call) {
    void send(int payloadType, int ssrc, int sequence, int payloadBytes) {
      Sdp sdp = call.remoteSdp();
      InetSocketAddress to = (payloadType == VP8 ? sdp.video() : sdp.audio()).address();
      byte[] payload = new byte[payloadBytes];
      socket.send(new RtpPacket(payloadType, false, sequence, 0, ssrc, payload, 0).bytes(), to);
    }
  }

  @BeforeAll
  static void start() {
    node = new CappedNode(Product.configure().line("transport = udp;" + Ports.LOOPBACK + ";*"));
    product = node.product;
  }

  @BeforeEach
  void count() {
    readBefore = received();
  }

  @AfterEach
  void theMeetingGoesOn() {
    node.assertUnharmed();
    assertThat(callers).noneMatch(caller -> caller.call().isEnded());
    for (Caller caller : callers) {
      caller.call().close();
      caller.agent().close();
      caller.socket().close();
    }
  }

  @Test
  void aFloodOfSsrcsIsCounted() {
    Caller caller = call();
    for (int ssrc = 1; ssrc <= 10_000; ssrc++) {
      caller.send(ssrc % 2 == 0 ? 0 : VP8, -ssrc, 1, 160);
      pace(500);
    }

    Wait.until("the refusals", () -> dropped("ssrc_limit") > 1000);
  }

  @Test
  void theLargestDatagramsAreTakenAndLargerOnesCounted() {
    Caller caller = call();
    for (int sequence = 0; sequence < 500; sequence++) {
      caller.send(0, -1, sequence, LARGEST_PAYLOAD);
      pace(40);
      caller.send(VP8, -2, sequence, LARGEST_PAYLOAD);
      pace(40);
    }
    assertThat(dropped("oversize")).isZero();

    Wait.until(
        "the refusal",
        () -> {
          caller.send(0, -1, 500, LARGEST_PAYLOAD + 1);
          return dropped("oversize") > 0;
        });
  }

  @Test
  void nothingGoesToASipPortThatTheSystemChose() {
    int chosen =
        Pattern.compile("Listening on udp \\S+:(\\d+)")
            .matcher(product.log())
            .results()
            .mapToInt(match -> Integer.parseInt(match.group(1)))
            .filter(port -> port != product.port("udp"))
            .findAny()
            .orElseThrow();

    try (UserAgent agent = UserAgent.udp(chosen, "misdirected");
        Call call = agent.invite("3", Sdp.describe(1, "m=audio " + chosen + " RTP/AVP 0"))) {
      assertThat(call.status()).isEqualTo(200);
      Wait.until("the guard", () -> dropped("forbidden_destination") > 10);
      assertThat(product.metrics().sum("telepresence_sip_dropped_total")).isZero();
    }
  }

  private Caller call() {
    UserAgent agent = UserAgent.udp(product.port("udp"), "caller" + callers.size());
    UdpSocket socket = new UdpSocket(0);
    String offer =
        Sdp.describe(
            1,
            "m=audio " + socket.port() + " RTP/AVP 0",
            "a=rtcp-mux",
            "m=video " + socket.port() + " RTP/AVPF " + VP8,
            "a=rtpmap:" + VP8 + " VP8/90000",
            "a=rtcp-fb:* nack",
            "a=rtcp-mux",
            "a=sendonly");
    Caller caller = new Caller(agent, socket, agent.invite("2", offer));
    assertThat(caller.call().status()).isEqualTo(200);
    callers.add(caller);
    return caller;
  }

  /** Waits for the node to read each burst, so that the kernel drops little. */
  private void pace(int burst) {
    if (++unread == burst) {
      Wait.until("the burst to be read", () -> received() >= readBefore + burst);
      readBefore = received();
      unread = 0;
    }
  }

  private static double received() {
    return product.metrics().sum("telepresence_packets_received_total");
  }

  private static double dropped(String reason) {
    return product.metrics().sum("telepresence_packets_dropped_total", "reason=" + reason);
  }
}
