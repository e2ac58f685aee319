package org.telepresence.media.stream;

import org.telepresence.common.media.PayloadFormat;

/** A decrypted RTP packet. The view and its bytes are valid only during the call that hands it. */
public interface ReceivedPacket {
  /** What {@link #senderTimeNs} gives before the first sender report. */
  long UNKNOWN_TIME = Long.MIN_VALUE;

  /** The same instance for as long as the negotiation lasts. */
  PayloadFormat format();

  int ssrc();

  /** Widened so that it never wraps; it starts afresh with a new SSRC. */
  long sequence();

  /** Widened so that it never wraps; it starts afresh with a new SSRC. */
  long timestamp();

  boolean marker();

  byte[] data();

  /** Where the payload starts in {@link #data}. */
  int offset();

  /** The payload's length without padding; 0 for a packet that only fills a sequence number. */
  int length();

  /** On the {@link System#nanoTime} scale. */
  long arrivalNs();

  /** The timestamp on the sender's own wall clock, which its audio and video share. */
  long senderTimeNs();

  /** RFC 6464: 0 (loudest) to 127 (silence), or -1 without the extension. */
  int audioLevel();

  /** Degrees clockwise that make the picture upright, or -1 without the extension. */
  int rotation();
}
