package org.telepresence.signaling.call;

import org.telepresence.common.media.LegMedia;

/** The heap that a call takes besides its messages. */
public enum CallWeight {
  /** In a cluster, where media nodes count their own legs. */
  SIGNALING,
  WITH_MEDIA;

  private static final int DIALOG_BYTES = 16 << 10;

  int withoutVideo() {
    return DIALOG_BYTES + (this == WITH_MEDIA ? LegMedia.LEG_BYTES : 0);
  }

  int of(LegMedia media) {
    return DIALOG_BYTES + (this == WITH_MEDIA ? media.heapBytes() : 0);
  }
}
