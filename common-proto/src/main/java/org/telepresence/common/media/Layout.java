package org.telepresence.common.media;

/** How callers are arranged in the mixed picture. */
public enum Layout {
  /** One large, with a strip of the others. */
  SPEAKER,
  GRID,
  /** One large, with a column of the others. */
  SIDE,
  SINGLE
}
