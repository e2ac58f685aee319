package org.telepresence.system.av;

/** A source of encoded video frames: VP8 frames, or H.264 access units in Annex B form. */
public interface Camera extends AutoCloseable {
  /** The frame for a {@link System#nanoTime}; empty if there is none. */
  byte[] next(long timeNs, boolean keyFrame);

  @Override
  default void close() {}
}
