package org.telepresence.signaling.registrar;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.telepresence.common.bus.Bus;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.SettingsReader;
import org.telepresence.common.config.Transport.Protocol;
import org.telepresence.common.node.Departures;
import org.telepresence.common.node.Heap;
import org.telepresence.common.node.Node;
import org.telepresence.signaling.registrar.Locations.Location;
import org.telepresence.signaling.sip.Content;
import org.telepresence.signaling.sip.Dialog;
import org.telepresence.signaling.sip.Digest;
import org.telepresence.signaling.sip.SimulatedPeer;
import org.telepresence.signaling.sip.SipRig;
import org.telepresence.signaling.sip.Wire;

class RegistrarTest {
  private static final String ANN = "To: <sip:ann@example.org>";
  private static final String USER = "[user]\nname = ann\npassword = right\n";

  private final Vertx vertx = Vertx.vertx();
  private final Context context = vertx.getOrCreateContext();
  private final SipRig rig = new SipRig();
  private final SimulatedPeer ann = rig.peer(Protocol.WS, "192.0.2.7");

  @AfterEach
  void close() {
    vertx.close().await();
  }

  @Test
  void contactsAreListedUntilTheyExpireOrAreRemoved() {
    Locations locations = start("a", rig, "");
    register("Contact: <sip:desk@192.0.2.7>;expires=60", "Expires: 7200");
    assertThat(register("Contact: <sip:mobile@192.0.2.7>", "Expires: 7200").headers("Contact"))
        .containsExactly("<sip:mobile@192.0.2.7>;expires=3600", "<sip:desk@192.0.2.7>;expires=60");
    register("Contact: <sip:mobile@192.0.2.7>;expires=0");
    assertThat(find(locations).orElseThrow().target().uri()).hasToString("sip:desk@192.0.2.7");
    pass(60_000);
    assertThat(find(locations)).isEmpty();
    assertThat(ann.isHeld()).isFalse();

    register();
    assertThat(register("Contact: *").status()).isEqualTo(400);
    assertThat(register("Contact: *", "Expires: 0").headers("Contact")).isEmpty();
  }

  @Test
  void contactsAreComparedAsUris() {
    start("a", rig, "");
    register("Contact: <sip:desk@Phone.example;transport=TCP;a=1>");
    Wire ok =
        register(
            "Contact: <sip:desk@phone.example;a=1;transport=tcp>, <sip:%64esk@phone.example;transport=tcp>");
    assertThat(ok.headers("Contact")).hasSize(1);
    assertThat(ok.header("Date")).isEqualTo("Thu, 01 Jan 1970 00:16:40 GMT");
  }

  @Test
  void aLateWildcardRemovesNothing() {
    Locations locations = start("a", rig, "");
    register("CSeq: 7 REGISTER");
    assertThat(register("Contact: *", "Expires: 0", "CSeq: 6 REGISTER").status()).isEqualTo(500);
    assertThat(find(locations)).isPresent();
  }

  @Test
  void aClosedWebSocketTakesItsRegistrationAlong() {
    Locations locations = start("a", rig, "");
    register();
    onLoop(ann::disconnect);
    await().until(() -> find(locations).isEmpty());
  }

  @Test
  void contactsAreLimitedPerUserAndPerSource() {
    start("a", rig, "");
    for (int i = 0; i <= Registrar.MAX_CONTACTS; i++) {
      assertThat(register("Contact: <sip:" + i + "@192.0.2.7>").headers("Contact"))
          .hasSize(Math.min(i + 1, Registrar.MAX_CONTACTS));
    }
    for (int i = Registrar.MAX_CONTACTS; i < Locations.MAX_PER_SOURCE; i++) {
      String user = "To: <sip:" + i + "@example.org>";
      onLoop(() -> ann.request("REGISTER", "", user));
    }
    assertThat(answerTo(ann.compose("REGISTER", "", "To: <sip:more@x>")).status()).isEqualTo(503);

    // With room for one more, two are refused and neither takes that room.
    register("Contact: <sip:8@192.0.2.7>;expires=0");
    assertThat(
            answerTo(
                    ann.compose("REGISTER", "", "To: <sip:two@x>", "Contact: <sip:a@x>, <sip:b@x>"))
                .status())
        .isEqualTo(503);
    assertThat(answerTo(ann.compose("REGISTER", "", "To: <sip:more@x>")).status()).isEqualTo(200);
  }

  @Test
  void onlyTheRightPasswordRegistersAndOnlyOnce() {
    start("a", rig, USER);
    Wire challenge = register();
    assertThat(challenge.status()).isEqualTo(401);
    assertThat(register(credentials(challenge, "ann", "wrong", 1)).status()).isEqualTo(403);
    assertThat(register(credentials(challenge, "bob", "right", 1)).status()).isEqualTo(403);
    assertThat(register(credentials(challenge, "ann", "right", 1)).status()).isEqualTo(200);
    assertThat(register(credentials(challenge, "ann", "right", 1)).status()).isEqualTo(401);
    assertThat(register(credentials(challenge, "ann", "right", 2)).status()).isEqualTo(200);
    pass(Authenticator.NONCE_LIFETIME_MS);
    assertThat(register(credentials(challenge, "ann", "right", 3)).header("WWW-Authenticate"))
        .contains("stale=true");
  }

  @Test
  void guessingIsThrottled() {
    start("a", rig, USER);
    Wire challenge = register();
    for (int i = 0; i < Authenticator.MAX_FAILURES; i++) {
      register(credentials(challenge, "ann", "guess" + i, 1));
    }
    String right = credentials(challenge, "ann", "right", 1);
    assertThat(register(right).startLine()).endsWith("403 Too Many Wrong Passwords");
    pass(Authenticator.FAILURE_MEMORY_MS);
    assertThat(register(right).status()).isEqualTo(200);
  }

  @Test
  void anotherNodeReachesTheUserThroughThisOne() {
    start("a", rig, "");
    SipRig other = new SipRig();
    Locations elsewhere = start("b", other, "");
    register();
    Location location = find(elsewhere).orElseThrow();
    var uri = location.target().uri();
    Dialog dialog =
        Dialog.begin(other.transactions, "far", location.flow(), true, location.target(), uri, uri);
    Promise<Integer> status = Promise.promise();
    Promise<Void> lost = Promise.promise();
    onLoop(
        () -> {
          dialog.path().hold(lost::complete);
          dialog.request("OPTIONS", Content.EMPTY).map(r -> r.getStatusCode()).onComplete(status);
        });
    await().until(() -> ask(() -> Future.succeededFuture(ann.last().is("OPTIONS"))));
    onLoop(() -> ann.reply(ann.last(), 486, ""));
    assertThat(status.future().await()).isEqualTo(486);
    onLoop(ann::disconnect);
    await().until(lost.future()::isComplete);
  }

  private Locations start(String id, SipRig sip, String sections) {
    SettingsReader reader = new SettingsReader();
    reader.readFile("test", ("[global]\naccept-sip-reg = yes\n" + sections).getBytes(UTF_8));
    Settings settings = reader.settings();
    Node node =
        new Node(
            id,
            vertx,
            new Bus(vertx, id),
            settings,
            sip.metrics,
            line -> {},
            new Departures(),
            Heap.alone(1 << 30));
    Locations locations =
        new Locations(node, sip.transactions, (protocol, host, port) -> Future.failedFuture("no"));
    new Registrar(sip.transactions, locations, settings, sip.drops).start();
    return ask(() -> locations.start().map(locations));
  }

  private Wire register(String... headers) {
    String[] all = Arrays.copyOf(headers, headers.length + 1);
    all[headers.length] = ANN;
    return answerTo(ann.compose("REGISTER", "", all));
  }

  private Wire answerTo(String request) {
    String sequence = new Wire(request, 0, 0).header("CSeq");
    onLoop(() -> ann.send(request));
    return await()
        .pollDelay(Duration.ZERO)
        .until(
            () -> ask(() -> Future.succeededFuture(ann.received.isEmpty() ? null : ann.last())),
            last -> last != null && last.header("CSeq").equals(sequence));
  }

  private static String credentials(Wire challenge, String user, String password, int count) {
    String nonce = challenge.header("WWW-Authenticate").replaceAll(".*nonce=\"([^\"]*).*", "$1");
    String nc = "%08x".formatted(count);
    String response =
        new Digest(user, password)
            .response(
                new Digest.Inputs("MD5", "telepresence", nonce, nc, "c", "REGISTER", "sip:x"));
    return ("Authorization: Digest username=\"%s\", realm=\"telepresence\", nonce=\"%s\","
            + " uri=\"sip:x\", response=\"%s\", qop=auth, nc=%s, cnonce=\"c\"")
        .formatted(user, nonce, response, nc);
  }

  private Optional<Location> find(Locations locations) {
    return ask(() -> locations.find("ann", "far"));
  }

  private void pass(long ms) {
    onLoop(() -> rig.timers.pass(ms));
  }

  private void onLoop(Runnable action) {
    ask(
        () -> {
          action.run();
          return Future.succeededFuture();
        });
  }

  private <T> T ask(Supplier<Future<T>> question) {
    Promise<T> answer = Promise.promise();
    context.runOnContext(
        now -> Future.succeededFuture().compose(go -> question.get()).onComplete(answer));
    return answer.future().await();
  }
}
