package org.telepresence.common.media;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Our end of a transport, as SDP tells it.
 *
 * @param rtcpPort equal to {@code rtpPort} where the request was for rtcp-mux
 * @param fingerprint of our DTLS certificate, as in {@code a=fingerprint}: "sha-256 AB:..."
 */
public record LocalTransport(
    String id,
    String address,
    int rtpPort,
    int rtcpPort,
    @Nullable IceParameters ice,
    String fingerprint) {

  /** The reply to {@link MediaBus#RESERVE}, in the order asked. */
  public record Reserved(List<LocalTransport> transports) {}
}
