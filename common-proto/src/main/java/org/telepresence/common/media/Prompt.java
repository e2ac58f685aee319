package org.telepresence.common.media;

/** A built-in sound. {@code prompts-folder} may replace each by a file like enter-pin.wav. */
public enum Prompt {
  ENTER_BRIDGE,
  UNKNOWN_BRIDGE,
  ENTER_PIN,
  WRONG_PIN,
  LOCKED,
  FULL,
  GOODBYE,
  MUTED,
  UNMUTED,
  RECORDING_STARTED,
  RECORDING_STOPPED,
  JOIN,
  LEAVE
}
