package org.telepresence.common.media;

/** Something that a media node saw on one leg. */
public record LegEvent(String nodeId, String bridgeId, String legId, Type type, String detail) {
  /** What happened. */
  public enum Type {
    /** A key press; the detail is its character. */
    DIGIT,
    /** The peer has no RTCP feedback, so signaling is to send {@code picture_fast_update}. */
    KEY_FRAME_WANTED,
    /** The node has closed the leg (RTP timeout, ICE or DTLS failure); the detail says why. */
    ENDED,
    /** The slides stream began or ceased to fill the main tile; the detail is true or false. */
    SCREEN_SHARE
  }
}
