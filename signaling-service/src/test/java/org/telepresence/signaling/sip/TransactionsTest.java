package org.telepresence.signaling.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.telepresence.common.config.Transport.Protocol;
import org.telepresence.common.node.Heap;

class TransactionsTest {
  private final SipRig rig = new SipRig(128);
  private final SimulatedPeer peer = rig.peer();
  private final List<Incoming> taken = new ArrayList<>();

  @BeforeEach
  void takeRequests() {
    rig.transactions.dispatcher().on("OPTIONS", request -> request.respond(200, "OK"));
    rig.transactions
        .dispatcher()
        .on(
            "INVITE",
            request -> {
              if (request.open()) {
                taken.add(request);
              }
            });
  }

  @Test
  void aRefusalIsRepeatedUntilItsAck() {
    String invite = peer.compose("INVITE", "");
    peer.send(invite);
    taken.get(0).respond(486, "Busy Here");
    peer.send(invite);
    assertThat(taken).hasSize(1);
    assertThat(peer.responses(486)).hasSize(2);
    rig.timers.pass(1600);
    assertThat(peer.responses(486)).hasSize(4);

    peer.send(invite.replace("INVITE", "ACK"));
    rig.timers.pass(60_000);
    assertThat(peer.responses(486)).hasSize(4);
    assertThat(rig.transactions.size()).isZero();
    assertThat(rig.timers.pending()).isZero();
  }

  @Test
  void aRefusalThatIsNeverAcknowledgedIsForgotten() {
    peer.request("INVITE", "");
    taken.get(0).respond(486, "Busy Here");
    rig.timers.pass(60_000);
    assertThat(rig.transactions.size()).isZero();
    assertThat(rig.timers.pending()).isZero();
  }

  @Test
  void answersGoToTheViaPortUnlessTheSenderIsBehindNat() {
    assertThat(options("192.0.2.7:5080").port()).isEqualTo(5080);
    assertThat(options("192.0.2.7:5080;maddr=192.0.2.99").port()).isEqualTo(5080);
    Wire rport = options("192.0.2.7:5080;rport");
    assertThat(rport.port()).isEqualTo(5070);
    assertThat(rport.header("Via")).contains("rport=5070", "received=192.0.2.7");
    Wire hidden = options("10.0.0.5:5080");
    assertThat(hidden.port()).isEqualTo(5070);
    assertThat(hidden.header("Via")).contains("received=192.0.2.7");
  }

  @Test
  void compactAndFoldedHeadersAreRead() {
    Wire answer =
        peer.send(
            """
            OPTIONS sip:x SIP/2.0\r
            v: SIP/2.0/UDP\r
            \t192.0.2.7:5070;branch=z9hG4bKc\r
            f: <sip:a@b>\r
             ;tag=1\r
            t: <sip:x>\r
            i: compact\r
            CSEQ: 7\r
              OPTIONS\r
            l: 0\r
            \r
            """);
    assertThat(answer.status()).isEqualTo(200);
    assertThat(answer.header("CSeq")).isEqualTo("7 OPTIONS");
    assertThat(answer.header("From")).endsWith("tag=1");
  }

  @Test
  void eachFaultHasItsStatus() {
    String sound = peer.compose("OPTIONS", "");
    assertThat(peer.send(sound.replace("Length: 0", "Length: 9")).status()).isEqualTo(400);
    assertThat(peer.send(sound.replace("Length: 0", "Length: 99999")).status()).isEqualTo(513);
    assertThat(peer.send(sound.replace("1 OPTIONS", "1 BYE")).status()).isEqualTo(400);
    assertThat(peer.send(sound.replace("Call-ID", "X")).status()).isEqualTo(400);
    assertThat(peer.send(sound.replace("From: <", "From: <<")).status()).isEqualTo(400);
    assertThat(peer.send(sound.replace("OPTIONS sip:", "OPTIONS http:")).status()).isEqualTo(416);
    assertThat(peer.request("OPTIONS", "", "X: y\r\n".repeat(200).strip()).startLine())
        .endsWith("400 Too Many Headers");
    assertThat(peer.request("OPTIONS", "", "X: " + "y".repeat(17_000)).status()).isEqualTo(513);
    assertThat(peer.request("OPTIONS", "", "Require: timer, magic").header("Unsupported"))
        .isEqualTo("magic");
    assertThat(peer.request("OPTIONS", "", "Content-Encoding: gzip").status()).isEqualTo(415);
    assertThat(peer.request("REGISTER", "").header("Allow")).contains("INVITE");
    assertThat(peer.request("DANCE", "").status()).isEqualTo(501);
    assertThat(peer.request("BYE", "").status()).isEqualTo(481);
    assertThat(peer.request("CANCEL", "").status()).isEqualTo(481);
    assertThat(rig.transactions.size()).isZero();
  }

  @Test
  void aMethodMayBeAnyToken() {
    assertThat(peer.request("X-PING_2", "").status()).isEqualTo(501);
  }

  @Test
  void allowListsEveryMethodThatIsHandled() {
    assertThat(peer.request("PUBLISH", "").header("Allow")).doesNotContain("REGISTER");
    rig.transactions.dispatcher().on("REGISTER", request -> request.respond(200, "OK"));
    assertThat(peer.request("PUBLISH", "").header("Allow")).contains("REGISTER");
  }

  @Test
  void headerLinesAreCountedWhateverEndsThem() {
    String crowded = peer.compose("OPTIONS", "", "X: y\r\n".repeat(200).strip());
    assertThat(peer.send(crowded.replace("\r\n", "\n")).status()).isEqualTo(400);
  }

  @Test
  void whatCannotBeAnsweredIsCounted() {
    assertThat(peer.send("hello\r\n\r\n")).isNull();
    assertThat(peer.send(peer.compose("OPTIONS", "").replace("Via", "X"))).isNull();
    assertThat(rig.dropped("malformed")).isEqualTo(2);
    assertThat(peer.send(peer.request("OPTIONS", "").text())).isNull();
    assertThat(rig.dropped("stray_response")).isEqualTo(1);
  }

  @Test
  void requestsInProgressAreLimitedByTheirSize() {
    String body = "x".repeat(50_000);
    for (int i = 0; i < 300; i++) {
      peer.request("INVITE", body);
    }
    assertThat((long) taken.size() * body.length())
        .isLessThan(rig.transactions.heap().bytesFor(Heap.Use.REQUESTS) / 4);
    assertThat(rig.peer(Protocol.UDP, "192.0.2.8").request("INVITE", body)).isNull();
    assertThat(peer.last().status()).isEqualTo(503);
    assertThat(peer.last().header("Retry-After")).isNotEmpty();

    taken.forEach(request -> request.respond(486, "Busy Here"));
    rig.timers.pass(60_000);
    assertThat(peer.request("INVITE", body)).isNull();
  }

  @Test
  void valuesAndParametersAreLimitedAndWeighed() {
    assertThat(
            peer.request("OPTIONS", "", "Allow: A" + ",A".repeat(MessageReader.MAX_FIELDS))
                .status())
        .isEqualTo(400);
    peer.request("INVITE", "", "Allow: A" + ",A".repeat(900));
    assertThat(rig.transactions.heldBytes()).isGreaterThan(300_000);
    taken.get(0).respond(486, "Busy Here");
    assertThat(rig.transactions.heldBytes()).isLessThan(3000);
  }

  /** The example of RFC 2617, 3.5. */
  @Test
  void digestMatchesThePublishedExample() {
    Digest.Inputs inputs =
        new Digest.Inputs(
            "MD5",
            "testrealm@host.com",
            "dcd98b7102dd2f0e8b11d0f600bfb0c093",
            "00000001",
            "0a4f113b",
            "GET",
            "/dir/index.html");
    assertThat(new Digest("Mufasa", "Circle Of Life").response(inputs))
        .isEqualTo("6629fae49393a05397450978507c4ef1");
  }

  private Wire options(String sentBy) {
    return peer.request("OPTIONS", "", "Via: SIP/2.0/UDP " + sentBy + ";branch=z9hG4bKx");
  }
}
