package org.telepresence.media.audio.codec;

import org.telepresence.media.audio.dsp.PcmFormat;

/**
 * Turns RTP payloads into sound. Lengths of sound are in frames, and {@code at} counts samples.
 * Only payloads that {@link #duration} accepted reach the other methods. One thread at a time.
 */
public interface Decoder extends AutoCloseable {
  /** The most sound that one packet may hold. */
  int MAX_PACKET_MS = 260;

  PcmFormat format();

  /** The length of the sound in a payload, or -1 if it is malformed. */
  int duration(byte[] payload, int length);

  /** Writes {@link #duration} frames, or returns false if the payload is damaged. */
  boolean decode(byte[] payload, int length, float[] out, int at);

  /** Makes up about that much lost sound, and says how much; 0 if the codec has no way to. */
  default int conceal(float[] out, int at, int frames) {
    return 0;
  }

  /** Whether the payload also describes the sound just before its own. */
  default boolean protectsPrevious(byte[] payload, int length) {
    return false;
  }

  /** Writes the {@link #duration} frames before a payload that {@link #protectsPrevious}. */
  default boolean recoverPrevious(byte[] payload, int length, float[] out, int at) {
    return false;
  }

  /** Whether the sender's encoder found neither voice nor an onset here. It decodes nothing. */
  default boolean looksQuiet(byte[] payload, int length) {
    return false;
  }

  /** Whether the payload says that the sender now stops sending until there is sound again. */
  default boolean startsPause(byte[] payload, int length) {
    return false;
  }

  /** The highest bit/s that the peer has asked for inside its payloads. */
  default int requestedBitrate() {
    return Integer.MAX_VALUE;
  }

  @Override
  default void close() {}
}
