package org.telepresence.system.av;

import java.awt.image.BufferedImage;

/** What a camera sees. */
public interface Scene {
  /** The picture of a frame taken at a {@link System#nanoTime}, as TYPE_INT_RGB of even size. */
  BufferedImage paint(long frame, long timeNs);
}
