package org.telepresence.media.ice;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.ice4j.attribute.Attribute;
import org.telepresence.media.rtp.Packet;

/** Any bytes as a STUN message, and as a candidate line. */
public final class StunFuzz {
  private StunFuzz() {}

  public static void fuzzerTestOneInput(byte[] data) {
    Ice4j.configure();
    CandidateLine.parse(new String(data, UTF_8));
    StunMessage message = StunMessage.parse(Packet.copyOf(data));
    if (message != null) {
      message.key();
      message.localUfrag();
      message.errorCode();
      message.address(Attribute.XOR_MAPPED_ADDRESS);
      message.isSignedWith(new byte[] {1});
    }
  }
}
