package org.telepresence.common.media;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The peer's end of a transport, and how it is secured. At most one of {@code sdes} and {@code
 * dtls} is set.
 *
 * @param address a literal address, or empty where the SDP names none that can be used
 * @param negotiation raised by each offer and answer; symmetric RTP latches once for each
 * @param confirmed whether the peer's ACK (or its 200) has come; without ICE nothing is sent before
 */
public record TransportPlan(
    String id,
    String address,
    int rtpPort,
    int rtcpPort,
    boolean rtcpMux,
    int negotiation,
    boolean confirmed,
    @Nullable IceParameters ice,
    @Nullable Sdes sdes,
    @Nullable Dtls dtls) {

  /** The SRTP crypto suites, by their names in {@code a=crypto}. */
  public enum Suite {
    AEAD_AES_256_GCM(32, 12),
    AEAD_AES_128_GCM(16, 12),
    AES_256_CM_HMAC_SHA1_80(32, 14),
    AES_CM_128_HMAC_SHA1_80(16, 14),
    AES_CM_128_HMAC_SHA1_32(16, 14);

    private final int keyBytes;
    private final int saltBytes;

    Suite(int keyBytes, int saltBytes) {
      this.keyBytes = keyBytes;
      this.saltBytes = saltBytes;
    }

    public int keyBytes() {
      return keyBytes;
    }

    public int saltBytes() {
      return saltBytes;
    }
  }

  /** RFC 4568 keys: each is the Base64 of master key and salt. */
  public record Sdes(Suite suite, String localKey, String remoteKey) {
    @Override
    public String toString() {
      return "SDES " + suite;
    }
  }

  /**
   * RFC 5763 parameters.
   *
   * @param client whether we start the handshake ({@code a=setup:active})
   * @param fingerprints the peer's, each as in {@code a=fingerprint}
   */
  public record Dtls(boolean client, List<String> fingerprints) {}
}
