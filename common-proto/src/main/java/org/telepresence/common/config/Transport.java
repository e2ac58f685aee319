package org.telepresence.common.config;

import java.util.List;
import java.util.Locale;

/**
 * One {@code transport} line: a socket that signaling listens on.
 *
 * @param address {@code *} for every local address
 * @param port 0 for any free port
 * @param ipVersion 4, 6, or 0 for either
 */
public record Transport(Protocol protocol, String address, int port, int ipVersion) {
  /** What the socket speaks. */
  public enum Protocol {
    UDP,
    TCP,
    TLS,
    WS,
    WSS,
    HTTP,
    HTTPS
  }

  static final ValueType<Transport> TYPE =
      new ValueType<>(
          "protocol;address;port[;ip-version] with protocol udp, tcp, tls, ws, wss, http or https,"
              + " an address or *, a port or *, and version 4, 6 or *",
          Transport::parse,
          Transport::print);

  static final List<Transport> DEFAULTS =
      List.of(
          new Transport(Protocol.UDP, "*", 20060, 0),
          new Transport(Protocol.WS, "*", 20060, 0),
          new Transport(Protocol.WSS, "*", 20062, 0),
          new Transport(Protocol.TCP, "*", 20063, 0),
          new Transport(Protocol.TLS, "*", 20064, 0),
          new Transport(Protocol.HTTP, "*", 20065, 0),
          new Transport(Protocol.HTTPS, "*", 20066, 0));

  private static Transport parse(String text) {
    List<String> fields = Values.fields(text, 3, 4);
    String version = fields.size() == 4 ? fields.get(3) : "*";
    Values.require(version.matches("[46*]"));
    return new Transport(
        Values.choice(Protocol.class).parser().apply(fields.get(0)),
        fields.get(1).equals("*") ? "*" : Values.parseHost(fields.get(1)),
        fields.get(2).equals("*") ? 0 : Values.parseInt(fields.get(2), 1, 65535),
        version.equals("*") ? 0 : Integer.parseInt(version));
  }

  private String print() {
    return String.join(
        ";",
        protocol.name().toLowerCase(Locale.ROOT),
        address,
        port == 0 ? "*" : String.valueOf(port),
        ipVersion == 0 ? "*" : String.valueOf(ipVersion));
  }
}
