package org.telepresence.media.video.codec;

import org.telepresence.common.media.Codec;

/**
 * One form of the mixed picture. All who watch the same form share one encoder.
 *
 * @param singleNal H.264 packetization mode 0: every slice must fit a packet
 * @param fps the bridge's frame rate
 * @param divisor only every n-th of the bridge's frames is encoded
 * @param bitrate in bit/s
 */
public record Encoding(
    Codec codec, boolean singleNal, int width, int height, int fps, int divisor, int bitrate) {

  public double frameRate() {
    return (double) fps / divisor;
  }

  public double pixelsPerSecond() {
    return frameRate() * width * height;
  }

  /** A pixel's width over its height. H.263's standard sizes are all shown at 4:3. */
  public double pixelShape() {
    return isH263() && width * 9 == height * 11 ? 12.0 / 11 : 1;
  }

  public boolean isH264() {
    return codec == Codec.H264_BP || codec == Codec.H264_MP;
  }

  boolean isH263() {
    return codec == Codec.H263 || codec == Codec.H263_PLUS;
  }
}
