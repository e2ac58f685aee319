package org.telepresence.media.srtp;

import java.security.GeneralSecurityException;
import org.jitsi.srtp.SrtcpCryptoContext;
import org.jitsi.srtp.SrtpContextFactory;
import org.jitsi.srtp.SrtpCryptoContext;
import org.jitsi.srtp.SrtpErrorStatus;
import org.telepresence.media.rtp.Packet;

/** Encrypts in place under one master key. Different SSRCs may be sent from different threads. */
public final class SrtpSender {
  /** The longest tag, with SRTCP's index. */
  private static final int TRAILER_BYTES = 20;

  private final MasterKey key;
  private final SrtpContextFactory factory;
  private final SsrcTable<SrtpCryptoContext> rtp = new SsrcTable<>();
  private final SsrcTable<SrtcpCryptoContext> rtcp = new SsrcTable<>();

  public SrtpSender(MasterKey key) {
    this.key = key;
    factory = SrtpCiphers.factory(key, true);
  }

  public boolean uses(MasterKey other) {
    return key.sameAs(other);
  }

  /** False if the packet must not be sent. */
  public boolean protectRtp(Packet packet) {
    int ssrc = packet.i32(8);
    try {
      SrtpCryptoContext context = rtp.get(ssrc);
      if (context == null) {
        context = factory.deriveContext(ssrc, 0);
        rtp.put(ssrc, context);
      }
      packet.grow(TRAILER_BYTES);
      return context.transformPacket(packet) == SrtpErrorStatus.OK;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("SRTP cipher failed", e);
    }
  }

  /** False if the packet must not be sent. */
  public boolean protectRtcp(Packet packet) {
    int ssrc = packet.i32(4);
    try {
      SrtcpCryptoContext context = rtcp.get(ssrc);
      if (context == null) {
        context = factory.deriveControlContext(ssrc);
        rtcp.put(ssrc, context);
      }
      packet.grow(TRAILER_BYTES);
      return context.transformPacket(packet) == SrtpErrorStatus.OK;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("SRTCP cipher failed", e);
    }
  }
}
