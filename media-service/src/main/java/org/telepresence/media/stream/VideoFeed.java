package org.telepresence.media.stream;

import org.bytedeco.ffmpeg.avutil.AVFrame;

/** A place in the main tile for pictures that are not a caller's, such as a file's. */
public interface VideoFeed extends AutoCloseable {
  /** Shows a picture of any size and pixel format; takes its own reference. Any one thread. */
  void show(AVFrame picture);

  /** Gives the main tile back. */
  @Override
  void close();
}
