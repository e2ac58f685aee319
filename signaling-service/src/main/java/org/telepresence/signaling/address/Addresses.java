package org.telepresence.signaling.address;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.util.HexFormat;
import java.util.Optional;
import org.telepresence.common.config.HostPort;

/** Questions about literal addresses. A host name answers no to each. */
public final class Addresses {
  private Addresses() {}

  /** Brackets and a zone are allowed. */
  public static Optional<InetAddress> literal(String host) {
    return Optional.ofNullable(NetUtil.createInetAddressFromIpAddressString(host));
  }

  /** An address in its one short form, without brackets; a name as it is. */
  public static String canonical(String host) {
    return literal(host).map(NetUtil::toAddressString).orElse(host);
  }

  public static boolean isIpv6(String host) {
    return host.indexOf(':') >= 0;
  }

  public static boolean isUnspecified(String host) {
    return literal(host).filter(InetAddress::isAnyLocalAddress).isPresent();
  }

  public static boolean isLoopback(String host) {
    return literal(host).filter(InetAddress::isLoopbackAddress).isPresent();
  }

  /** Whether it names exactly one host. */
  public static boolean isUnicast(String host) {
    return literal(host)
        .filter(address -> !address.isAnyLocalAddress() && !address.isMulticastAddress())
        .filter(address -> !address.getHostAddress().equals("255.255.255.255"))
        .isPresent();
  }

  /** Whether it has a meaning only inside one host or site. */
  public static boolean isPrivate(String host) {
    return literal(host).filter(Addresses::isPrivate).isPresent();
  }

  /** As in a URI. */
  public static String authority(String host, int port) {
    return new HostPort(host, port).toString();
  }

  /** What one party controls: an IPv4 address, or an IPv6 /64. */
  public static String party(String host) {
    return literal(host)
        .map(InetAddress::getAddress)
        .filter(bytes -> bytes.length == 16)
        .map(bytes -> HexFormat.of().formatHex(bytes, 0, 8))
        .orElse(host);
  }

  private static boolean isPrivate(InetAddress address) {
    byte[] bytes = address.getAddress();
    boolean uniqueLocal = bytes.length == 16 && (bytes[0] & 0xfe) == 0xfc;
    boolean carrierNat = bytes.length == 4 && bytes[0] == 100 && (bytes[1] & 0xc0) == 64;
    return uniqueLocal
        || carrierNat
        || address.isLoopbackAddress()
        || address.isSiteLocalAddress()
        || address.isLinkLocalAddress();
  }
}
