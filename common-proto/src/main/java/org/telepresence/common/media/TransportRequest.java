package org.telepresence.common.media;

/**
 * Asks for one local transport: an m-line's, or a whole BUNDLE group's. Asking again with the same
 * id gives the same ports.
 *
 * @param iceGeneration raised for an ICE restart, which gives new credentials
 * @param rtcpMux true only when it is certain, so that no RTCP port is needed
 * @param peerAddress the literal address that the peer's signaling came from, or its media address:
 *     it picks the local address and the IP version, and nothing is sent to it
 * @param source names the party that the signaling came from, for limits on each
 */
public record TransportRequest(
    String id,
    Ice ice,
    int iceGeneration,
    boolean iceControlling,
    boolean rtcpMux,
    String peerAddress,
    String source) {

  /** Where ICE runs. */
  public enum Ice {
    NONE,
    /** On {@code ice-port}; needs BUNDLE and rtcp-mux. */
    SHARED_PORT,
    /** On ports from {@code rtp-port-range}, which also take plain RTP if the peer has no ICE. */
    OWN_PORTS
  }
}
