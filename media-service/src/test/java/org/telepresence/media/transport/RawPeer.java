package org.telepresence.media.transport;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.telepresence.common.media.TransportPlan;
import org.telepresence.media.rtp.Packet;
import org.telepresence.media.rtp.RtpHeader;
import org.telepresence.media.session.Plans;

/** A bare socket on loopback that plays the caller. */
final class RawPeer implements AutoCloseable {
  private final DatagramChannel channel;
  private final List<Packet> received = new ArrayList<>();
  private int sequence = 1;

  RawPeer() throws IOException {
    channel =
        DatagramChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    channel.configureBlocking(false);
  }

  int port() {
    return channel.socket().getLocalPort();
  }

  TransportPlan plan(int negotiation, boolean confirmed) {
    return plan(negotiation, confirmed, null, null);
  }

  TransportPlan plan(
      int negotiation, boolean confirmed, TransportPlan.Sdes sdes, TransportPlan.Dtls dtls) {
    return new TransportPlan(
        Plans.TRANSPORT,
        TestLeg.LOOPBACK,
        port(),
        port(),
        true,
        negotiation,
        confirmed,
        null,
        sdes,
        dtls);
  }

  Packet nextAudio() {
    sequence++;
    return RtpHeader.start(new Packet(), 0, false, sequence, 160 * sequence, port()).padTo(172);
  }

  void send(Packet packet, TestLeg to) {
    try {
      channel.send(
          packet.readable(),
          new InetSocketAddress(InetAddress.getLoopbackAddress(), to.local.rtpPort()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sends sound until the leg has heard some more. */
  void speakTo(TestLeg leg) {
    int before = leg.heard.get();
    TestLeg.patiently()
        .until(
            () -> {
              send(nextAudio(), leg);
              return leg.heard.get() > before;
            });
  }

  /** All that has come so far. */
  List<Packet> received() throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(2048);
    while (channel.receive(buffer.clear()) != null) {
      received.add(Packet.copyOf(buffer.array(), 0, buffer.position()));
    }
    return received;
  }

  void await(Predicate<Packet> wanted) {
    TestLeg.patiently().until(() -> received().stream().anyMatch(wanted));
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
