package org.telepresence.media.stream;

import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.PayloadFormat;

/**
 * A leg's video stream as the compositor sees it. It lasts through renegotiation. No call blocks.
 */
public interface VideoLink {
  /** Called on the leg's network thread. */
  interface Receiver {
    /** In sequence order, after repair, with RTX, RED and ULPFEC removed. */
    void onPacket(ReceivedPacket packet);

    /** Packets before the next one are lost for good, or the source has changed. */
    void onLoss();

    /** The peer asked for a key frame, or the stream has just become able to send. */
    void onKeyFrameRequest();
  }

  void setReceiver(@Nullable Receiver receiver);

  /** Whether a frame sent now would reach the network. */
  boolean canSend();

  /** Copies the frame and paces it out. Called by one encoding thread at a time. */
  void send(PayloadFormat format, PacketizedFrame frame);

  /** The payload bit/s that the peer can take now, with every cap applied. */
  int availableBitrate();

  /** Asks the peer for a key frame by PLI, FIR or INFO. Requests are merged and rate-limited. */
  void requestKeyFrame();

  /** Asks the peer to send no more bit/s than its tile needs; 0 lifts the limit. */
  void limitSender(int bitrate);
}
