package org.telepresence.system.operation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.awt.Color;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.telepresence.system.av.AudioCodec;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Metrics;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Reply;
import org.telepresence.system.process.Setup;
import org.telepresence.system.process.Wait;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.wait.strategy.LogMessageWaitStrategy;
import org.testcontainers.images.builder.ImageFromDockerfile;
import org.testcontainers.images.builder.Transferable;

/** Builds the image and holds a call across its containers. {@code BASE_IMAGE} names the base. */
@Tag("container")
class ContainerTest {
  private record Node(Setup setup, GenericContainer<?> container) {
    Reply ops(String path) {
      return Reply.get("http://" + Ports.LOOPBACK + ":" + setup.port("ops") + path);
    }

    boolean ready() {
      try {
        return ops("/health/ready").status() == 200;
      } catch (UncheckedIOException notListening) {
        return false;
      }
    }

    double legs() {
      return new Metrics(ops("/metrics").text()).sum("telepresence_media_legs");
    }
  }

  private final List<Integer> clusterPorts = List.of(Ports.free(), Ports.free(), Ports.free());
  private final List<Node> nodes = new ArrayList<>();

  @AfterEach
  void removeContainers() {
    nodes.forEach(node -> node.container().stop());
  }

  @Test
  @Timeout(1200)
  void aCallOutlivesTheContainerThatMixedIt() throws Exception {
    assumeTrue(
        DockerClientFactory.instance().isDockerAvailable(),
        "no container engine: start Docker, or point DOCKER_HOST at podman's socket");
    String image = buildImage();
    Node signaling = start(image, "signaling");
    Node first = start(image, "media");
    Node second = start(image, "media");
    Wait.until("every node to be ready", () -> nodes.stream().allMatch(Node::ready));
    assertThat(signaling.container().execInContainer("id", "-u").getStdout().strip())
        .isEqualTo("10001");

    int sip = signaling.setup().port("udp");
    try (Phone red = phone("red", 440, Color.RED, sip);
        Phone blue = phone("blue", 700, Color.BLUE, sip)) {
      red.awaitTones(700);
      blue.awaitColors(Color.RED, Color.BLUE);

      Node mixer = first.legs() > 0 ? first : second;
      Node spare = mixer.equals(first) ? second : first;
      assertThat(spare.legs()).isZero();
      GenericContainer<?> container = mixer.container();
      container.getDockerClient().killContainerCmd(container.getContainerId()).exec();

      Wait.until("the calls to move", () -> spare.legs() == 2);
      red.awaitTones(700);
      blue.awaitTones(440);
    }
  }

  private static Phone phone(String name, int hz, Color color, int port) {
    Phone phone =
        Phone.named(name).audio(AudioCodec.OPUS).tone(hz).video(VideoCodec.VP8, color).open(port);
    assertThat(phone.dial("10").status()).isEqualTo(200);
    return phone;
  }

  private static String buildImage() {
    Path root = Folders.repository();
    ImageFromDockerfile image =
        new ImageFromDockerfile("localhost/telepresence-test", false)
            .withFileFromPath("Dockerfile", root.resolve("deploy/docker/Dockerfile"))
            .withBuildImageCmdModifier(build -> build.withNetworkMode("host"));
    for (String path :
        List.of(
            "deploy/packages/run",
            "deploy/docker/claim-ports.sh",
            "deploy/launcher/target/telepresence/telepresence")) {
      image.withFileFromPath(path, root.resolve(path));
    }
    String base = System.getenv("BASE_IMAGE");
    return image.withBuildArgs(base == null ? Map.of() : Map.of("BASE_IMAGE", base)).get();
  }

  private Node start(String image, String role) {
    Setup setup =
        Product.configure()
            .set("cluster-secret", "secret-of-the-container-test")
            .set("cluster-address", Ports.LOOPBACK + ";" + clusterPorts.get(nodes.size()))
            .set(
                "cluster-members",
                clusterPorts.stream()
                    .map(port -> Ports.LOOPBACK + ":" + port)
                    .collect(Collectors.joining(";")));
    GenericContainer<?> container =
        new GenericContainer<>(image)
            .withNetworkMode("host")
            .withCopyToContainer(Transferable.of(setup.configuration()), "/etc/telepresence.cfg")
            .withCommand("--config=/etc/telepresence.cfg", "--role=" + role)
            .waitingFor(new LogMessageWaitStrategy().withRegEx(".*Telepresence is running.*\\s*"))
            .withStartupTimeout(Duration.ofMinutes(3));
    Node node = new Node(setup, container);
    nodes.add(node);
    container.start();
    return node;
  }
}
