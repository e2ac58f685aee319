package org.telepresence.media.ice;

import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.telepresence.media.rtp.Packet;
import org.telepresence.media.udp.DatagramHandler;

/**
 * Finds the transport that a datagram on a shared port is for. Only transports add entries, each a
 * bounded number, and they remove their own.
 */
final class IceDirectory {
  final Map<String, DatagramHandler> byUfrag = new ConcurrentHashMap<>();
  final Map<String, DatagramHandler> byTransaction = new ConcurrentHashMap<>();
  final Map<InetSocketAddress, DatagramHandler> byAddress = new ConcurrentHashMap<>();

  /** RFC 7983 section 7. */
  static boolean isStun(Packet packet) {
    return packet.getLength() > 0 && packet.u8(0) < 4;
  }

  @Nullable DatagramHandler find(StunMessage message, InetSocketAddress from) {
    if (message.isCheck()) {
      return byUfrag.get(message.localUfrag());
    }
    return message.isResponse() ? byTransaction.get(message.key()) : byAddress.get(from);
  }
}
