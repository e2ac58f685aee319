package org.telepresence.common.config;

import io.netty.util.NetUtil;
import java.math.BigInteger;
import java.net.URI;

/** One IP address, or all those that share its first {@code prefixBits} bits. */
public record Subnet(String address, int prefixBits) {
  static final ValueType<Subnet> TYPE =
      new ValueType<>(
          "an IP address or a network like 10.0.0.0/8",
          Subnet::parse,
          subnet -> subnet.address + "/" + subnet.prefixBits);

  /** False for anything but a literal address of this subnet's IP version. */
  public boolean contains(String candidate) {
    byte[] ours = NetUtil.createByteArrayFromIpAddressString(address);
    byte[] theirs = NetUtil.createByteArrayFromIpAddressString(candidate);
    return theirs != null
        && theirs.length == ours.length
        && new BigInteger(1, ours).xor(new BigInteger(1, theirs)).bitLength()
            <= ours.length * 8 - prefixBits;
  }

  private static Subnet parse(String text) {
    String[] parts = text.split("/", 2);
    int bits = addressBits(parts[0]);
    return new Subnet(parts[0], parts.length == 2 ? Values.parseInt(parts[1], 0, bits) : bits);
  }

  /** Without Netty, which must not be loaded before the log level is known. */
  private static int addressBits(String address) {
    if (address.contains(":")) {
      Values.require(!address.contains(".") && URI.create("//[" + address + "]").getHost() != null);
      return 128;
    }
    Values.require(
        address.matches(
            "(OCTET\\.){3}OCTET".replace("OCTET", "(25[0-5]|(2[0-4]|1\\d|[1-9]?)\\d)")));
    return 32;
  }
}
