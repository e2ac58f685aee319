package org.telepresence.signaling.registrar;

import java.util.List;
import org.telepresence.common.config.Transport.Protocol;

/**
 * One contact of a user, as the shared map holds it.
 *
 * @param path the proxies toward the contact (RFC 3327)
 * @param node the signaling node that holds the flow
 * @param host with {@code port}, where requests are to be sent
 */
record Binding(
    String contact,
    List<String> path,
    String callId,
    long sequence,
    long expiresAtMs,
    String node,
    Protocol protocol,
    String host,
    int port) {

  /** A user's bindings, the latest first. */
  record All(List<Binding> bindings) {}
}
