package org.telepresence.system.bridge;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.json.JsonObject;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.telepresence.system.av.AudioCodec;
import org.telepresence.system.av.Recording;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Cluster;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Program;
import org.telepresence.system.process.Setup;
import org.telepresence.system.process.Wait;

/**
 * One meeting outlives node after node of a cluster of real processes. Nodes are slow to start, so
 * each step goes on from the one before. The gaps in the sound are printed: they are benchmarks.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterTest {
  private static final int ALICE_HZ = 700;
  private static final int BOB_HZ = 1100;
  private static final int MUTED_HZ = 1900;
  private static final Color SLIDE = Color.YELLOW;

  private final Cluster cluster = new Cluster();
  private final List<Product> mediaNodes = new ArrayList<>();
  private final List<Phone> phones = new ArrayList<>();
  private final Path recordings = Folders.temporary("recordings");
  private Product first;
  private Product second;
  private Phone alice;
  private Phone bob;

  @BeforeAll
  void start() {
    List<Product> nodes =
        cluster.start(
            node("media"), node("signaling"), node("signaling", "presentation"), node("media"));
    first = nodes.get(1);
    second = nodes.get(2);
    mediaNodes.addAll(List.of(nodes.get(0), nodes.get(3)));
    awaitMediaNodes(2);
  }

  @AfterAll
  void stop() {
    cluster.close();
    phones.forEach(Phone::vanish);
  }

  @Test
  @Order(1)
  void twentyBridgesSpreadEvenlyAndANewNodeTakesNewOnes() {
    Wait.until("idle media nodes", () -> ready(first).allMatch(it -> it.getDouble("load") < 0.3));
    List<Phone> callers = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      callers.add(Phone.named("caller" + i).call(i < 10 ? first : second, "spread" + i));
    }
    Map<String, Long> spread = bridgesByNode();
    System.out.println("20 bridges on two media nodes: " + spread.values());
    assertThat(spread.values()).hasSize(2).allMatch(count -> count >= 9);

    mediaNodes.add(cluster.start(node("media")).get(0));
    awaitMediaNodes(3);
    Wait.until("idle media nodes", () -> ready(first).allMatch(it -> it.getDouble("load") < 0.3));
    for (int i = 20; i < 23; i++) {
      callers.add(Phone.named("caller" + i).call(first, "spread" + i));
    }
    assertThat(bridgesByNode()).containsAllEntriesOf(spread).containsValue(3L);
    callers.forEach(Phone::close);
    Wait.until("no bridge", () -> first.api("GET", "/bridges").array().isEmpty());
  }

  @Test
  @Order(2)
  void callersOfTwoSignalingNodesMeetAndShareASlideAndRecord() throws IOException {
    String bridge = "{\"id\":\"7\",\"pin\":\"42\",\"settings\":{\"record\":\"yes\"}}";
    assertThat(second.api("POST", "/bridges", bridge).status()).isEqualTo(201);
    String pin = "TP-BridgePin: 42";
    alice =
        Phone.named("alice")
            .audio(AudioCodec.OPUS)
            .tone(ALICE_HZ)
            .video(VideoCodec.VP8, Color.RED)
            .header(pin)
            .call(first, "7");
    bob =
        Phone.named("bob")
            .tone(BOB_HZ)
            .video(VideoCodec.VP8, Color.BLUE)
            .header(pin)
            .call(second, "7");
    Phone muted = Phone.named("carol").tone(MUTED_HZ).header(pin).call(first, "7");
    phones.addAll(List.of(alice, bob, muted));
    alice.awaitTones(BOB_HZ, MUTED_HZ);

    String carol = "/bridges/7/participants/" + muted.participantId();
    assertThat(second.api("PATCH", carol, "{\"muted\":true}").status()).isEqualTo(200);
    assertThat(first.api("PATCH", "/bridges/7", "{\"layout\":\"side\"}").status()).isEqualTo(200);
    uploadSlide();
    awaitTheMeeting();
    assertThat(second.api("GET", "/bridges/7/participants").array()).hasSize(3);
  }

  @Test
  @Order(3)
  void aFrozenMediaNodeIsReplacedAndFencedWhenItThaws() {
    Product frozen = loseTheCarrier("SIGSTOP", Product::freeze);
    String replacement = nodeOfTheMeeting();
    frozen.thaw();
    Wait.until("the old mixer to close", () -> legs(frozen) == 0);
    awaitMediaNodes(3);
    awaitTheMeeting();
    assertThat(nodeOfTheMeeting()).isEqualTo(replacement);
    assertThat(mediaNodes).filteredOn(node -> legs(node) > 0).hasSize(1);
  }

  @Test
  @Order(4)
  void aDrainingMediaNodeHandsOverAndExits() {
    Product drained = loseTheCarrier("SIGTERM", Product::terminate);
    drained.awaitExit();
    mediaNodes.remove(drained);
    assertThat(failovers("drain")).isEqualTo(1);
  }

  @Test
  @Order(5)
  void aKilledMediaNodeIsReplacedAndEachNodeLeftItsRecording() throws IOException {
    mediaNodes.remove(loseTheCarrier("SIGKILL", Product::kill));
    assertThat(failovers("failure")).isEqualTo(2);
    try (Stream<Path> files = Files.list(recordings)) {
      assertThat(files).hasSize(4);
    }
    assertThat(Recording.read(recordings.resolve("7.mp4"), 16_000, 1).hasTones(ALICE_HZ)).isTrue();
  }

  @Test
  @Order(6)
  void theCallersOfADeadSignalingNodeTalkOnUntilTheyStopSending() {
    second.kill();
    Wait.until(
        "one signaling node",
        () ->
            objects(first, "/nodes").filter(it -> it.getString("role").equals("signaling")).count()
                == 1);
    awaitTheMeeting();
    assertThat(first.api("GET", "/bridges/7/participants").array()).hasSize(3);

    bob.vanish();
    Wait.until(
        "bob to be freed", () -> first.api("GET", "/bridges/7/participants").array().size() == 2);
    Wait.until("bob's leg to be freed", () -> legs(mediaNodes.get(0)) == 2);
  }

  private Setup node(String... roles) {
    return cluster
        .node(roles)
        .set("rtp-timeout", 4)
        .set("record-folder", recordings)
        .set("audio-chimes-enabled", "no")
        .set("presentation-sharing-enabled", "yes")
        .set("presentation-sharing-app", "no-office-needed-for-a-picture");
  }

  /** Does harm to the node that mixes the meeting, and waits until all is as it was. */
  private Product loseTheCarrier(String name, Consumer<Product> harm) {
    Product carrier = mediaNodes.stream().filter(node -> legs(node) > 0).findFirst().orElseThrow();
    int offers = bob.call().requests("INVITE").size();
    long fromNs = System.nanoTime();
    Wait.pass(Duration.ofMillis(200));
    harm.accept(carrier);
    Wait.until("a re-INVITE", () -> bob.call().requests("INVITE").size() > offers);
    awaitTheMeeting();
    System.out.printf(
        "Gap in the sound after %s: %d ms (Opus), %d ms (PCMU)%n",
        name,
        alice.audio().heardSince(fromNs).longestGap(BOB_HZ).toMillis(),
        bob.audio().heardSince(fromNs).longestGap(ALICE_HZ).toMillis());
    assertThat(first.api("GET", "/bridges/7").json().getString("layout")).isEqualTo("side");
    return carrier;
  }

  private void awaitTheMeeting() {
    bob.awaitTones(ALICE_HZ);
    alice.awaitSound("bob alone", heard -> heard.hasTones(BOB_HZ) && heard.levelDb(MUTED_HZ) < -54);
    bob.awaitColors(SLIDE, Color.RED, Color.BLUE);
    assertThat(phones).noneMatch(phone -> phone.call().isEnded());
  }

  private void uploadSlide() throws IOException {
    BufferedImage slide = new BufferedImage(320, 240, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = slide.createGraphics();
    graphics.setColor(SLIDE);
    graphics.fillRect(0, 0, 320, 240);
    Path file = Folders.temporary("slide").resolve("slide.png");
    ImageIO.write(slide, "png", file.toFile());
    String token = "Authorization: Bearer " + alice.call().response().header("TP-Token");
    Program.run("curl", "-fsS", "-H", token, "-F", "file=@" + file, first.url("/presentation"));
  }

  private void awaitMediaNodes(int count) {
    Wait.until(
        count + " media nodes",
        () -> ready(first).count() == count && ready(second).count() == count);
  }

  private static Stream<JsonObject> ready(Product asked) {
    return objects(asked, "/nodes")
        .filter(
            it -> it.getString("role").equals("media") && it.getString("state").equals("ready"));
  }

  private Map<String, Long> bridgesByNode() {
    return objects(first, "/bridges")
        .collect(groupingBy(it -> it.getString("node_id"), counting()));
  }

  private String nodeOfTheMeeting() {
    return first.api("GET", "/bridges/7").json().getString("node_id");
  }

  private double failovers(String reason) {
    return Stream.of(first, second)
        .mapToDouble(it -> it.metrics().sum("telepresence_failovers_total", "reason=" + reason))
        .sum();
  }

  private static double legs(Product mediaNode) {
    return mediaNode.metrics().sum("telepresence_media_legs");
  }

  private static Stream<JsonObject> objects(Product asked, String path) {
    return asked.api("GET", path).array().stream().map(JsonObject.class::cast);
  }
}
