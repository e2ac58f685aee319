package org.telepresence.common.media;

import org.jspecify.annotations.Nullable;

/**
 * How one caller appears and sounds to the others.
 *
 * @param jobTitle empty for none
 * @param volume the gain on this caller's voice; 1 leaves it as it is
 * @param position null seats the caller where their tile is
 */
public record Participant(
    String name,
    String jobTitle,
    boolean muted,
    boolean cameraOff,
    double volume,
    @Nullable Vector position,
    @Nullable Vector velocity) {

  /** Finite OpenAL coordinates; +x is the listener's right. */
  public record Vector(float x, float y, float z) {}
}
