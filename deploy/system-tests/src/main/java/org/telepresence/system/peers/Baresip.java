package org.telepresence.system.peers;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.json.JsonObject;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.telepresence.system.av.Picture;
import org.telepresence.system.av.Recording;
import org.telepresence.system.process.Io;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Program;
import org.telepresence.system.process.Wait;

/** A running baresip softphone, driven through its control port. */
public final class Baresip implements AutoCloseable {
  private static final int WAV_HEADER_BYTES = 44;
  private static final Duration WINDOW = Duration.ofMillis(400);

  private final Program program;
  private final String uri;
  private final Socket control;
  private int snapshots;

  Baresip(Program program, String uri, int controlPort) {
    this.program = program;
    this.uri = uri;
    program.awaitLog("baresip is ready");
    control = Io.get(() -> new Socket(InetAddress.getLoopbackAddress(), controlPort));
    Io.run(() -> control.setSoTimeout((int) Wait.PATIENCE.toMillis()));
  }

  public static BaresipSetup named(String user) {
    return new BaresipSetup(user);
  }

  /** The address at which it can be called. */
  public String uri() {
    return uri;
  }

  public Program program() {
    return program;
  }

  /** Calls a bridge over udp, tcp or tls, and waits until the call is established. */
  public Baresip call(Product product, String transport, String bridge) {
    command(
        "dial",
        "sip:%s@%s:%d;transport=%s"
            .formatted(bridge, Ports.LOOPBACK, product.port(transport), transport));
    program.awaitLog("Call established");
    return this;
  }

  /** Runs a menu command such as dial, hangup, hold, resume or sndcode, and returns its output. */
  public String command(String name, String parameters) {
    byte[] json =
        new JsonObject().put("command", name).put("params", parameters).encode().getBytes(UTF_8);
    Io.run(
        () ->
            control
                .getOutputStream()
                .write((json.length + ":" + new String(json, UTF_8) + ",").getBytes(UTF_8)));
    JsonObject message;
    do {
      message = Io.get(this::readNetstring);
    } while (!message.getBoolean("response", false));
    if (!message.getBoolean("ok")) {
      throw new AssertionError("baresip refused " + name + ": " + message);
    }
    return message.getString("data", "");
  }

  /** All that it has decoded in its latest call. */
  public Recording heard() {
    byte[] wav =
        latestDump()
            .map(file -> Io.get(() -> Files.readAllBytes(file.toPath())))
            .orElse(new byte[0]);
    if (wav.length < WAV_HEADER_BYTES) {
      return new Recording(new short[0], 8000, 1);
    }
    // The header's lengths are written only when the call ends.
    ByteBuffer header = ByteBuffer.wrap(wav).order(ByteOrder.LITTLE_ENDIAN);
    return Recording.ofPcm(
        Arrays.copyOfRange(wav, WAV_HEADER_BYTES, wav.length),
        header.getInt(24),
        header.getShort(22));
  }

  /** Measures over fresh windows until the sound meets a condition. */
  public Recording awaitSound(String what, Predicate<Recording> wanted) {
    return Wait.found(
        "baresip to hear " + what,
        () -> {
          int before = heard().frames();
          Wait.pass(WINDOW);
          Recording all = heard();
          return Optional.of(all.slice(Math.min(before, all.frames()), all.frames()))
              .filter(
                  fresh ->
                      fresh.duration().compareTo(WINDOW.dividedBy(2)) >= 0 && wanted.test(fresh));
        });
  }

  public Recording awaitTones(int... frequencies) {
    return awaitSound(Arrays.toString(frequencies) + " Hz", heard -> heard.hasTones(frequencies));
  }

  /** Takes snapshots of the received video until one meets a condition. */
  public Picture awaitPicture(String what, Predicate<Picture> wanted) {
    return Wait.found("baresip to see " + what, () -> Optional.of(snapshot()).filter(wanted));
  }

  @Override
  public void close() {
    Io.run(control::close);
    program.close();
  }

  private Picture snapshot() {
    Path png = program.folder().resolve("seen-" + ++snapshots + ".png");
    command("snapshot_recv", png.toString());
    program.awaitLog("wrote " + png);
    // The line is printed before the file is closed, on the thread that answers commands.
    command("listcalls", "");
    return Picture.read(png);
  }

  private Optional<File> latestDump() {
    File[] dumps = program.folder().toFile().listFiles((folder, name) -> name.endsWith("-dec.wav"));
    return Arrays.stream(Objects.requireNonNull(dumps)).max(Comparator.naturalOrder());
  }

  private JsonObject readNetstring() throws IOException {
    InputStream in = control.getInputStream();
    int length = 0;
    for (int digit = in.read(); digit != ':'; digit = in.read()) {
      if (digit < 0) {
        throw new EOFException("baresip has ended:\n" + program.tail(20));
      }
      length = 10 * length + digit - '0';
    }
    return new JsonObject(new String(in.readNBytes(length + 1), 0, length, UTF_8));
  }
}
