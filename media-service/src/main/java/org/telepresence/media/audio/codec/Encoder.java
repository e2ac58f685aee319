package org.telepresence.media.audio.codec;

/** Turns sound into RTP payloads of one duration. One thread at a time. */
public interface Encoder extends AutoCloseable {
  /** Leaves room for RTP, SRTP, TURN and IPv6 within 1280 bytes. */
  int MAX_PAYLOAD = 1140;

  /** Encodes one packet's samples. Returns the payload's length, or 0 if none need be sent. */
  int encode(float[] samples, byte[] payload);

  default void tune(Tuning tuning) {}

  /**
   * Takes on the exact state of an encoder of the same {@link Encoding}, or returns false if the
   * codec's library gives no way to.
   */
  default boolean copyStateFrom(Encoder other) {
    return false;
  }

  @Override
  default void close() {}
}
