package org.telepresence.system.sip;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.telepresence.system.CappedNode;
import org.telepresence.system.agent.SipMessage;
import org.telepresence.system.process.Wait;

/** Calls whose ICE checks or DTLS handshakes never end, and hold as much as they may meanwhile. */
final class StalledSetups {
  static final byte HANDSHAKE = 22;

  private static final int MESSAGE_BYTES = 8192;

  private final CappedNode node;
  private final List<InetSocketAddress> handshakes = new ArrayList<>();

  StalledSetups(CappedNode node) {
    this.node = node;
  }

  /** With more candidates than are kept, each on a loopback address where nothing answers. */
  String iceOffer() {
    String candidate = "a=candidate:%1$d 1 udp %1$d 127.0.1.%1$d %2$d typ host\r\n";
    return node.offer()
        + "a=rtcp-mux\r\na=ice-ufrag:stalled\r\na=ice-pwd:twenty+two+characters+\r\n"
        + IntStream.rangeClosed(1, 25)
            .mapToObj(i -> candidate.formatted(i, node.mediaSink.port()))
            .collect(Collectors.joining());
  }

  SipMessage call(RawCaller caller, String bridge) {
    SipMessage answer = caller.call(bridge, dtlsOffer());
    if (answer.status() == 200) {
      handshakes.add(answer.sdp().audio().address());
    }
    return answer;
  }

  /** Begins many of the longest messages on each handshake, and overfills any that waits. */
  void flood() {
    for (InetSocketAddress to : handshakes) {
      double before = received();
      for (int sequence = 0; sequence < 40; sequence++) {
        node.mediaSink.send(firstFragment(sequence), to);
      }
      Wait.until("the fragments to be read", () -> received() >= before + 40);
    }
  }

  private String dtlsOffer() {
    return node.offer(
            "a=rtcp-mux\r\na=setup:passive\r\n",
            "a=fingerprint:sha-256 00" + ":00".repeat(31) + "\r\n")
        .replace("RTP/AVP", "UDP/TLS/RTP/SAVPF");
  }

  /** A record with the first 1000 bytes of a Certificate message (RFC 6347, 4.1 and 4.2.2). */
  private static byte[] firstFragment(int sequence) {
    int length = 1000;
    return ByteBuffer.allocate(13 + 12 + length)
        .put(HANDSHAKE)
        .putShort((short) 0xfefd)
        .putLong(sequence)
        .putShort((short) (12 + length))
        .putInt(11 << 24 | MESSAGE_BYTES)
        .putShort((short) sequence)
        .putShort((short) 0)
        .putInt(length)
        .array();
  }

  private double received() {
    return node.media.metrics().sum("telepresence_packets_received_total");
  }
}
