package org.telepresence.system.process;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How to start a {@link Product}. Everything listens on free loopback ports. To be light, the
 * picture is qvga and LibreOffice is off until a test sets otherwise.
 */
public final class Setup {
  private static final List<String> TRANSPORTS =
      List.of("udp", "tcp", "tls", "ws", "wss", "http", "https");

  private final Path folder = Folders.temporary("product");
  private final Map<String, Integer> ports = new LinkedHashMap<>();
  private final Map<String, String> keys = new LinkedHashMap<>();
  private final Map<String, String> environment = new LinkedHashMap<>();
  private final List<String> extraLines = new ArrayList<>();
  private final StringBuilder sections = new StringBuilder();
  private final List<String> arguments = new ArrayList<>();
  private final List<String> wrapper = new ArrayList<>();
  private String command = Product.command();

  Setup() {
    TRANSPORTS.forEach(transport -> ports.put(transport, Ports.free()));
    ports.put("ops", Ports.free());
    ports.put("ice", Ports.free());
    set("ops-address", Ports.LOOPBACK + ";" + port("ops"));
    set("ice-port", port("ice"));
    set("media-address", Ports.LOOPBACK);
    set("api-token", Product.API_TOKEN);
    set("video-mixed-size", "qvga");
    set("presentation-sharing-enabled", "no");
    // A busy test machine must not make the node refuse calls.
    set("media-max-load", 0);
    rtpPorts(200);
    // A test ends before the optimizing compiler has paid for itself.
    javaOptions("-XX:TieredStopAtLevel=1");
  }

  /** The working directory, where a test may put files before the start. */
  public Path folder() {
    return folder;
  }

  /** The port of a transport, or of "ops", "ice", "rtp-min" or "rtp-max". */
  public int port(String name) {
    Integer port = ports.get(name);
    if (port == null) {
      throw new IllegalArgumentException(name + " is none of " + ports.keySet());
    }
    return port;
  }

  /** Sets a key of {@code [global]}. */
  public Setup set(String key, Object value) {
    keys.put(key, value.toString());
    return this;
  }

  public Setup unset(String key) {
    keys.remove(key);
    return this;
  }

  /** Adds a line to {@code [global]} as it is, such as one more transport. */
  public Setup line(String line) {
    extraLines.add(line);
    return this;
  }

  /** Adds a section: {@code section("bridge", "id = 10", "pin-code = 1234")}. */
  public Setup section(String name, String... lines) {
    sections.append("\n[").append(name).append("]\n").append(String.join("\n", lines)).append('\n');
    return this;
  }

  /** Sets how many ports {@code rtp-port-range} holds. */
  public Setup rtpPorts(int count) {
    int first = Ports.block(count);
    ports.put("rtp-min", first);
    ports.put("rtp-max", first + count - 1);
    return set("rtp-port-range", first + ";" + (first + count - 1));
  }

  public Setup arguments(String... more) {
    arguments.addAll(List.of(more));
    return this;
  }

  public Setup environment(String name, String value) {
    environment.put(name, value);
    return this;
  }

  public Setup javaOptions(String options) {
    return environment("JAVA_OPTS", options);
  }

  /** Starts another script, such as that of an unpacked archive. */
  public Setup command(Path script) {
    command = script.toString();
    return this;
  }

  /** Confines the process to one processor. */
  public Setup pinTo(int processor) {
    wrapper.addAll(List.of("taskset", "-c", Integer.toString(processor)));
    return this;
  }

  /** Lowers the limit that the system sets. */
  public Setup openFiles(int limit) {
    wrapper.addAll(List.of("prlimit", "--nofile=" + limit));
    return this;
  }

  /** The text of the configuration file. */
  public String configuration() {
    List<String> lines = new ArrayList<>(List.of("[global]"));
    for (String transport : TRANSPORTS) {
      lines.add("transport = " + transport + ";" + Ports.LOOPBACK + ";" + port(transport));
    }
    keys.forEach((key, value) -> lines.add(key + " = " + value));
    lines.addAll(extraLines);
    return String.join("\n", lines) + "\n" + sections;
  }

  /** Starts the process and waits until it is ready. */
  public Product start() {
    return launch().awaitReady();
  }

  /** Starts the process without waiting. It may be launched again after it has ended. */
  public Product launch() {
    Path file = folder.resolve("telepresence.cfg");
    Io.run(() -> Files.writeString(file, configuration()));
    List<String> commandLine = new ArrayList<>(wrapper);
    commandLine.addAll(List.of(command, "--config=" + file));
    commandLine.addAll(arguments);
    return new Product(this, Program.start(folder, environment, commandLine));
  }
}
