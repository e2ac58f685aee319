package org.telepresence.system.video;

import java.io.File;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.telepresence.system.agent.Call;
import org.telepresence.system.agent.Sdp;
import org.telepresence.system.agent.UserAgent;
import org.telepresence.system.av.Picture;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Program;
import org.telepresence.system.process.Wait;
import org.telepresence.system.wire.UdpSocket;

/** A call whose video two outside programs send and receive, through one port as a phone would. */
final class OutsideCaller implements AutoCloseable {
  private static final int RTP_HEADER = 12;

  final Format format;

  /** The payloads that the bridge sent. */
  final List<byte[]> payloads = new CopyOnWriteArrayList<>();

  private final Toolkit toolkit;
  private final UdpSocket socket = new UdpSocket(Ports.free());
  private final int receiverPort = Ports.free();
  private final Program sender;
  private final Program receiver;
  private UserAgent agent;
  private Call call;

  OutsideCaller(Toolkit toolkit, Format format) {
    this.toolkit = toolkit;
    this.format = format;
    sender = toolkit.send(format, socket.port());
    receiver = toolkit.receive(format, receiverPort);
  }

  void call(Product product, String bridge) {
    Wait.until("the receiver of " + format, () -> isBound(receiverPort));
    agent = UserAgent.udp(product.port("udp"), format.name());
    call =
        agent.invite(
            bridge,
            Sdp.describe(1, format.mediaLine(socket.port(), toolkit.parameters(format, sender))));
    if (call.status() != 200) {
      throw new AssertionError(format + " was refused:\n" + call.response());
    }
    InetSocketAddress remote = call.remoteSdp().video().address();
    socket.listen(
        (packet, source) -> {
          boolean fromBridge = source.equals(remote);
          if (fromBridge) {
            payloads.add(Arrays.copyOfRange(packet, RTP_HEADER, packet.length));
          }
          socket.send(packet, fromBridge ? Ports.loopback(receiverPort) : remote);
        });
  }

  // Trying to bind the port would take it from the receiver for a moment.
  private static boolean isBound(int port) {
    return Toolkit.read(Path.of("/proc/net/udp")).contains(":%04X ".formatted(port));
  }

  /** The newest picture that the receiver has finished writing. */
  Optional<Picture> picture() {
    File[] files = receiver.folder().toFile().listFiles((folder, name) -> name.endsWith(".png"));
    Arrays.sort(files);
    return files.length < 2
        ? Optional.empty()
        : Optional.of(Picture.read(files[files.length - 2].toPath()));
  }

  @Override
  public void close() {
    sender.close();
    receiver.close();
    if (call != null) {
      call.close();
      agent.close();
    }
    socket.close();
  }
}
