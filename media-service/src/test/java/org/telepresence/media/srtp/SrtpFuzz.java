package org.telepresence.media.srtp;

import org.telepresence.common.media.TransportPlan.Suite;
import org.telepresence.media.rtp.Packet;

/** Any bytes as SRTP and as SRTCP: none may pass. */
public final class SrtpFuzz {
  private SrtpFuzz() {}

  public static void fuzzerTestOneInput(byte[] data) {
    for (Suite suite : new Suite[] {Suite.AEAD_AES_128_GCM, Suite.AES_CM_128_HMAC_SHA1_80}) {
      SrtpReceiver receiver =
          new SrtpReceiver(
              new MasterKey(suite, new byte[suite.keyBytes()], new byte[suite.saltBytes()]));
      if (receiver.unprotectRtp(Packet.copyOf(data), 0) == null
          || receiver.unprotectRtcp(Packet.copyOf(data), 0) == null) {
        throw new AssertionError("a forged packet passed");
      }
    }
  }
}
