package org.telepresence.common.media;

import java.util.List;

/** Something that a media node saw on one bridge. */
public record BridgeEvent(
    String nodeId, String bridgeId, long epoch, Type type, List<String> legs, String detail) {
  /** What happened. */
  public enum Type {
    /** The one leg listed is now the dominant speaker. */
    SPEAKER,
    /** The legs listed are talking now. */
    TALKING,
    /** The detail is the file's name. */
    RECORDING_STARTED,
    /** The detail says why. The node records again once the plan has gone off and on. */
    RECORDING_FAILED,
    /** The detail is the file's name. */
    PLAYBACK_ENDED
  }
}
