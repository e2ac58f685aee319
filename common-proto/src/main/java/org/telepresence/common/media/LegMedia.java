package org.telepresence.common.media;

import java.util.List;
import java.util.Optional;

/** All that offer and answer settled for one leg. Reserved transports that it omits are freed. */
public record LegMedia(List<TransportPlan> transports, List<StreamPlan> streams) {
  /** The heap of a leg with plain audio alone. */
  public static final int LEG_BYTES = 40 << 10;

  /** A line's own buffers for repair, assembly, waiting and resending, all full at once. */
  private static final int VIDEO_BYTES = 2 << 20;

  private static final int ICE_BYTES = 96 << 10;

  /** Bouncy Castle makes room for 16 begun messages, and may keep it after the handshake. */
  private static final int DTLS_BYTES = 224 << 10;

  /** The heap of a browser's leg with a camera. */
  public static final int BROWSER_BYTES = LEG_BYTES + VIDEO_BYTES + ICE_BYTES + DTLS_BYTES;

  public Optional<StreamPlan> stream(StreamPlan.Kind kind) {
    return streams.stream().filter(stream -> stream.kind() == kind).findFirst();
  }

  /** The Java heap that a peer can make a media node use for this leg. */
  public int heapBytes() {
    long videoLines = streams.stream().filter(it -> it.kind() != StreamPlan.Kind.AUDIO).count();
    return LEG_BYTES
        + (int) videoLines * VIDEO_BYTES
        + transports.stream().mapToInt(LegMedia::heapBytes).sum();
  }

  private static int heapBytes(TransportPlan transport) {
    int handshakes = transport.dtls() == null ? 0 : transport.rtcpMux() ? 1 : 2;
    return (transport.ice() == null ? 0 : ICE_BYTES) + handshakes * DTLS_BYTES;
  }
}
