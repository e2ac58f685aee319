package org.telepresence.common.config;

import java.util.List;
import java.util.Optional;

/** A STUN server; with a user it is a TURN server too. An empty user or password is none. */
public record StunServer(String host, int port, String user, String password) {
  static final ValueType<Optional<StunServer>> TYPE =
      new ValueType<>(
          "host;port;user;password, with * for a part that is not used",
          StunServer::parse,
          server -> server.map(StunServer::toString).orElse("*"));

  private static Optional<StunServer> parse(String text) {
    List<String> fields = Values.fields(text, 0, 4);
    if (field(fields, 0).isEmpty()) {
      return Optional.empty();
    }
    String port = field(fields, 1);
    return Optional.of(
        new StunServer(
            Values.parseHost(fields.get(0)),
            port.isEmpty() ? 3478 : Values.parseInt(port, 1, 65535),
            field(fields, 2),
            field(fields, 3)));
  }

  private static String field(List<String> fields, int index) {
    return index >= fields.size() || fields.get(index).equals("*") ? "" : fields.get(index);
  }

  /** As in the file, with the password masked. */
  @Override
  public String toString() {
    return host + ";" + port + ";" + (user.isEmpty() ? "*;*" : user + ";" + Settings.MASK);
  }
}
