package org.telepresence.system.bench;

import io.vertx.core.json.JsonObject;
import java.io.File;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.telepresence.system.av.AudioCodec;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Io;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Program;
import org.telepresence.system.process.Reply;
import org.telepresence.system.rtp.RtpSession;
import org.telepresence.system.wire.Link;
import org.telepresence.system.wire.Timer;

/**
 * Debian's Janus with its AudioBridge alone, on loopback, and plain RTP participants in one room.
 */
final class Janus implements AutoCloseable {
  private static final AudioCodec OPUS = AudioCodec.OPUS;

  private final int httpPort = Ports.free();
  private final Program program;
  private final List<RtpSession> sessions = new ArrayList<>();
  private final List<Future<?>> senders = new ArrayList<>();

  Janus() {
    Path folder = Folders.temporary("janus");
    int rtpPort = Ports.block(400);
    write(
        folder,
        "janus.jcfg",
        """
        general: { plugins_folder = "%s"; transports_folder = "%s"; events_folder = "%3$s"; loggers_folder = "%3$s"
          interface = "127.0.0.1"; session_timeout = 0 }
        nat: { ignore_mdns = true }
        """
            .formatted(
                only(folder, "plugins", "libjanus_audiobridge.so"),
                only(folder, "transports", "libjanus_http.so"),
                Folders.temporary("none")));
    write(
        folder,
        "janus.transport.http.jcfg",
        "general: { base_path = \"/janus\"; http = true; ip = \"127.0.0.1\"; port = %d }"
            .formatted(httpPort));
    write(
        folder,
        "janus.plugin.audiobridge.jcfg",
        """
        general: { local_ip = "127.0.0.1"; rtp_port_range = "%d-%d" }
        room-1: { sampling_rate = 48000; allow_rtp_participants = true }
        """
            .formatted(rtpPort, rtpPort + 399));
    program =
        Program.start(
            folder,
            Map.of(),
            List.of("janus", "-o", "-F", folder.toString(), "-C", folder + "/janus.jcfg"));
    program.awaitLog("HTTP webserver started");
  }

  Program program() {
    return program;
  }

  List<RtpSession> sessions() {
    return sessions;
  }

  /** Everybody joins before anybody sends, since a swamped Janus answers slowly. */
  void join(int callers) {
    String session = "/" + post("", "create", new JsonObject()).getJsonObject("data").getLong("id");
    for (int caller = 0; caller < callers; caller++) {
      JsonObject attached =
          post(session, "attach", JsonObject.of("plugin", "janus.plugin.audiobridge"));
      RtpSession rtp = new RtpSession(OPUS.clockRate, caller, new Link(0), new Link(0));
      rtp.keep(false);
      rtp.stopReports();
      sessions.add(rtp);
      JsonObject address =
          JsonObject.of("ip", Ports.LOOPBACK, "port", rtp.port(), "payload_type", OPUS.payloadType);
      JsonObject body =
          JsonObject.of("request", "join", "room", 1, "codec", "opus", "rtp", address);
      post(
          session + "/" + attached.getJsonObject("data").getLong("id"),
          "message",
          JsonObject.of("body", body));
      rtp.connect(Ports.loopback(awaitJoined(session)), true);
    }
    for (int caller = 0; caller < callers; caller++) {
      send(sessions.get(caller), Voices.in(OPUS).of(caller));
    }
  }

  @Override
  public void close() {
    senders.forEach(sender -> sender.cancel(false));
    program.close();
    sessions.forEach(RtpSession::close);
  }

  private void send(RtpSession rtp, List<byte[]> packets) {
    AtomicInteger sent = new AtomicInteger();
    int step = OPUS.clockRate / Voices.PACKETS_PER_SECOND;
    Runnable next =
        () -> {
          int index = sent.getAndIncrement();
          rtp.send(OPUS.payloadType, index == 0, index * step, packets.get(index % packets.size()));
        };
    senders.add(Timer.PACKETS.every(1_000_000_000 / Voices.PACKETS_PER_SECOND, next));
  }

  /** Reads events up to the newcomer's own, which holds its RTP port. */
  private int awaitJoined(String session) {
    while (true) {
      for (Object event : Reply.get(url(session + "?maxev=1000")).array()) {
        JsonObject data =
            ((JsonObject) event)
                .getJsonObject("plugindata", new JsonObject())
                .getJsonObject("data");
        if (data == null || data.containsKey("error")) {
          throw new AssertionError("Janus did not let a caller in: " + event);
        }
        if (data.containsKey("rtp")) {
          return data.getJsonObject("rtp").getInteger("port");
        }
      }
    }
  }

  private JsonObject post(String path, String verb, JsonObject fields) {
    String json = fields.put("janus", verb).put("transaction", verb).encode();
    return Reply.to(
            HttpRequest.newBuilder(URI.create(url(path)))
                .POST(HttpRequest.BodyPublishers.ofString(json)))
        .json();
  }

  private String url(String path) {
    return "http://" + Ports.LOOPBACK + ":" + httpPort + "/janus" + path;
  }

  private static void write(Path folder, String name, String text) {
    Io.run(() -> Files.writeString(folder.resolve(name), text));
  }

  /** A folder with one of Janus's modules, so that no other loads and opens a port. */
  private static Path only(Path folder, String kind, String library) {
    Path installed =
        Stream.of(Objects.requireNonNull(new File("/usr/lib").listFiles()))
            .map(architecture -> architecture.toPath().resolve(Path.of("janus", kind, library)))
            .filter(Files::exists)
            .findFirst()
            .orElseThrow(() -> new IllegalStateException("Debian's janus is not installed"));
    Io.run(
        () ->
            Files.createSymbolicLink(
                Files.createDirectory(folder.resolve(kind)).resolve(library), installed));
    return folder.resolve(kind);
  }
}
