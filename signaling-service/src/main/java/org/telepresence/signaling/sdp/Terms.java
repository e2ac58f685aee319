package org.telepresence.signaling.sdp;

import java.util.List;
import org.telepresence.common.config.Settings;
import org.telepresence.common.media.Codec;
import org.telepresence.signaling.address.Addresses;

/**
 * What one negotiation depends on besides the peer's SDP.
 *
 * @param codecs by priority
 * @param signalingAddress where the peer's SIP comes from
 */
public record Terms(Settings settings, List<Codec> codecs, String signalingAddress) {
  String source() {
    return Addresses.party(signalingAddress);
  }
}
