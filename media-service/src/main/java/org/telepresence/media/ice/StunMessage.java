package org.telepresence.media.ice;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import org.ice4j.StunException;
import org.ice4j.Transport;
import org.ice4j.TransportAddress;
import org.ice4j.attribute.Attribute;
import org.ice4j.attribute.ErrorCodeAttribute;
import org.ice4j.attribute.MessageIntegrityAttribute;
import org.ice4j.attribute.UsernameAttribute;
import org.ice4j.attribute.XorMappedAddressAttribute;
import org.ice4j.message.Message;
import org.jspecify.annotations.Nullable;
import org.telepresence.media.rtp.Packet;

/** A received STUN message (RFC 8489) with the bytes that its integrity is checked on. */
public record StunMessage(Message message, byte[] bytes) {
  private static final int HEADER_BYTES = 20;
  private static final int MAGIC_COOKIE = 0x2112A442;
  private static final int INTEGRITY_BYTES = 24;

  /** Null if it is damaged. */
  public static @Nullable StunMessage parse(Packet packet) {
    if (packet.getLength() < HEADER_BYTES
        || packet.i32(4) != MAGIC_COOKIE
        || packet.u16(2) != packet.getLength() - HEADER_BYTES) {
      return null;
    }
    byte[] bytes = packet.toArray();
    try {
      return new StunMessage(Message.decode(bytes, 0, bytes.length), bytes);
    } catch (StunException | RuntimeException damaged) {
      // The library reads past the end of a truncated attribute.
      return null;
    }
  }

  static String key(byte[] transactionId) {
    return HexFormat.of().formatHex(transactionId);
  }

  static TransportAddress udp(InetSocketAddress address) {
    return new TransportAddress(address, Transport.UDP);
  }

  /** Without ice4j's notion of a transport, which makes its addresses unequal to a socket's. */
  static InetSocketAddress plain(InetSocketAddress address) {
    return new InetSocketAddress(address.getAddress(), address.getPort());
  }

  String key() {
    return key(message.getTransactionID());
  }

  boolean isCheck() {
    return message.getMessageType() == Message.BINDING_REQUEST;
  }

  boolean isResponse() {
    return Message.isResponseType(message.getMessageType());
  }

  boolean isSuccess() {
    return Message.isSuccessResponseType(message.getMessageType());
  }

  /** 0 where there is none. */
  int errorCode() {
    return message.getAttribute(Attribute.ERROR_CODE) instanceof ErrorCodeAttribute error
        ? error.getErrorCode()
        : 0;
  }

  /** The receiver's half of a check's username; empty where there is none. */
  String localUfrag() {
    if (!(message.getAttribute(Attribute.USERNAME) instanceof UsernameAttribute name)
        || name.getUsername() == null) {
      return "";
    }
    String both = new String(name.getUsername(), UTF_8);
    return both.substring(0, Math.max(0, both.indexOf(':')));
  }

  /** The value of an attribute that holds an XOR-ed address. */
  @Nullable InetSocketAddress address(char type) {
    try {
      return message.getAttribute(type) instanceof XorMappedAddressAttribute address
          ? plain(address.getAddress(message.getTransactionID()))
          : null;
    } catch (RuntimeException damaged) {
      return null;
    }
  }

  /** RFC 8489 section 14.5: the HMAC covers a header whose length ends with the attribute. */
  boolean isSignedWith(byte[] key) {
    if (!(message.getAttribute(Attribute.MESSAGE_INTEGRITY)
        instanceof MessageIntegrityAttribute integrity)) {
      return false;
    }
    Packet signed = Packet.copyOf(Arrays.copyOf(bytes, integrity.getLocationInMessage()));
    signed.set16(2, signed.getLength() + INTEGRITY_BYTES - HEADER_BYTES);
    return MessageDigest.isEqual(
        integrity.getHmacSha1Content(),
        MessageIntegrityAttribute.calculateHmacSha1(
            signed.getBuffer(), 0, signed.getLength(), key));
  }
}
