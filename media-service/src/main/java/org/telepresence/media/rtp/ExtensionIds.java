package org.telepresence.media.rtp;

import java.util.Map;
import org.telepresence.common.media.StreamPlan.Extension;

/** The negotiated header extension ids; 0 where one is not in use. */
public record ExtensionIds(
    int mid, int audioLevel, int absSendTime, int transportSequence, int orientation) {
  public static final ExtensionIds NONE = new ExtensionIds(0, 0, 0, 0, 0);

  public static ExtensionIds of(Map<Extension, Integer> ids) {
    return new ExtensionIds(
        ids.getOrDefault(Extension.MID, 0),
        ids.getOrDefault(Extension.AUDIO_LEVEL, 0),
        ids.getOrDefault(Extension.ABS_SEND_TIME, 0),
        ids.getOrDefault(Extension.TRANSPORT_SEQUENCE, 0),
        ids.getOrDefault(Extension.VIDEO_ORIENTATION, 0));
  }
}
