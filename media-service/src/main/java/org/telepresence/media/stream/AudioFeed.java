package org.telepresence.media.stream;

/** Sound that is not a caller's, such as a file. Read on a mixing thread; it never blocks. */
public interface AudioFeed {
  /** Writes up to that many mono samples at the mixer's rate, and returns how many it wrote. */
  int read(short[] samples, int frames);
}
