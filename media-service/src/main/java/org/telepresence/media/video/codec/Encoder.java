package org.telepresence.media.video.codec;

import org.telepresence.media.video.payload.CodedFrame;
import org.telepresence.media.video.picture.Picture;

/** Compresses pictures of one size without delay. One thread at a time. */
public interface Encoder extends AutoCloseable {
  /** Fills {@code out}; false if this picture gave no frame. */
  boolean encode(Picture picture, boolean keyFrame, CodedFrame out);

  @Override
  void close();
}
