package org.telepresence.media.stream;

import org.bytedeco.ffmpeg.avutil.AVFrame;

/** Takes the mixed picture on each tick, on a video thread. It copies and never blocks. */
public interface VideoTap {
  /**
   * Takes a YUV 4:2:0 canvas that is valid only during the call.
   *
   * @param captureNs on the {@link System#nanoTime} scale
   */
  void onCanvas(AVFrame canvas, long captureNs);
}
