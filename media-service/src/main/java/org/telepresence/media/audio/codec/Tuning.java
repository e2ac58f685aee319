package org.telepresence.media.audio.codec;

/**
 * What an open encoder can change from one packet to the next.
 *
 * @param bitrate in bit/s; 0 for a codec that has one rate
 * @param fecLossPercent the loss that in-band FEC is to cover; 0 turns it off
 * @param dtx whether silence goes unsent
 * @param lossFree whether the receiver reports next to no loss
 */
public record Tuning(
    int bitrate, int fecLossPercent, boolean dtx, boolean constantBitrate, boolean lossFree) {
  public static final Tuning NONE = new Tuning(0, 0, false, false);

  /** For a path that may lose packets. */
  public Tuning(int bitrate, int fecLossPercent, boolean dtx, boolean constantBitrate) {
    this(bitrate, fecLossPercent, dtx, constantBitrate, false);
  }
}
