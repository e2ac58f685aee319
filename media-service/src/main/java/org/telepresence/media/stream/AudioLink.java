package org.telepresence.media.stream;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.PayloadFormat;

/** A leg's audio stream as the mixer sees it. It lasts through renegotiation. No call blocks. */
public interface AudioLink {
  /**
   * Packets are handed over as they arrive, on the leg's network thread: unordered, and with RED,
   * comfort noise and telephone events left as they are.
   */
  void setReceiver(@Nullable Consumer<ReceivedPacket> receiver);

  /**
   * Sends one packet, or drops it while the stream cannot send. The bytes are copied. Called by one
   * mixing thread at a time.
   *
   * @param mediaTimeNs the first sample's time on the {@link System#nanoTime} scale; the RTP
   *     timestamp follows from it, so it must advance by exactly the sound's length
   */
  void send(PayloadFormat format, byte[] data, int length, long mediaTimeNs, boolean marker);

  /** The share of our packets that the peer recently reported lost, from 0 to 1. */
  double sendLoss();

  /** The bit/s that the path to the peer leaves for audio; audio is served before video. */
  int availableBitrate();
}
