package org.telepresence.common.config;

import java.util.List;

/** A host, or {@code *} for every local address, and a port. */
public record HostPort(String host, int port) {
  static final ValueType<String> HOST =
      new ValueType<>("an IPv4 or IPv6 address or a host name", Values::parseHost, host -> host);
  static final ValueType<HostPort> BINDING =
      new ValueType<>("address;port", HostPort::parseBinding, at -> at.host + ";" + at.port);
  static final ValueType<HostPort> PEER =
      new ValueType<>("host:port", HostPort::parsePeer, HostPort::toString);

  /** The host as a socket takes it. */
  public String bindHost() {
    return host.equals("*") ? "0.0.0.0" : host;
  }

  private static HostPort parseBinding(String text) {
    List<String> fields = Values.fields(text, 2, 2);
    String host = fields.get(0).equals("*") ? "*" : Values.parseHost(fields.get(0));
    return new HostPort(host, Values.parseInt(fields.get(1), 1, 65535));
  }

  private static HostPort parsePeer(String text) {
    int colon = text.lastIndexOf(':');
    Values.require(colon > 0);
    return new HostPort(
        Values.parseHost(text.substring(0, colon)),
        Values.parseInt(text.substring(colon + 1), 1, 65535));
  }

  /** As in a URL: {@code host:port}, with brackets around an IPv6 address. */
  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
