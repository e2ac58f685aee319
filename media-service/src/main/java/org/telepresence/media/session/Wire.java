package org.telepresence.media.session;

import org.telepresence.media.rtp.Packet;

/** The way to the peer. Any thread may send; the packet is encrypted in place and not kept. */
public interface Wire {
  /** Whether the peer has agreed to receive, and the keys are there. */
  boolean isOpen();

  void sendRtp(Packet packet);

  void sendRtcp(Packet packet);
}
