package org.telepresence.media.stream;

/**
 * Ties one caller's picture to their sound. The audio mixer writes it, and the compositor reads it:
 * audio never waits for video.
 */
public final class LipSync {
  private volatile long offsetNs = ReceivedPacket.UNKNOWN_TIME;

  /** The sound from that moment of the sender's clock went into the mix at that local time. */
  public void mixed(long senderTimeNs, long mixTimeNs) {
    offsetNs =
        senderTimeNs == ReceivedPacket.UNKNOWN_TIME ? senderTimeNs : mixTimeNs - senderTimeNs;
  }

  /** The local time at which to show a picture, or {@link ReceivedPacket#UNKNOWN_TIME}. */
  public long dueNs(long senderTimeNs) {
    long offset = offsetNs;
    return offset == ReceivedPacket.UNKNOWN_TIME || senderTimeNs == ReceivedPacket.UNKNOWN_TIME
        ? ReceivedPacket.UNKNOWN_TIME
        : senderTimeNs + offset;
  }
}
