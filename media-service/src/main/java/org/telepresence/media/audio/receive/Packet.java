package org.telepresence.media.audio.receive;

import org.telepresence.media.stream.ReceivedPacket;

/** A reusable copy of an RTP packet, or of one block of a RED packet. */
final class Packet {
  static final int MAX_LENGTH = 2200;

  byte[] payload = new byte[0];
  int length;
  int payloadType;
  int ssrc;
  long sequence;
  long timestamp;
  long arrivalNs;
  long senderTimeNs;
  int audioLevel;

  /** Whether this is a second copy, carried by a later packet. */
  boolean redundant;

  /** Where its sound starts on the sender's time line, and how long it is, in decoder frames. */
  long start;

  int duration;

  void copyFrom(ReceivedPacket source) {
    setPayload(source.data(), source.offset(), source.length());
    payloadType = source.format().payloadType();
    ssrc = source.ssrc();
    sequence = source.sequence();
    timestamp = source.timestamp();
    arrivalNs = source.arrivalNs();
    senderTimeNs = source.senderTimeNs();
    audioLevel = source.audioLevel();
    redundant = false;
  }

  /** Takes the other's header and a part of its payload. */
  void copyFrom(Packet source, int offset, int count) {
    setPayload(source.payload, offset, count);
    payloadType = source.payloadType;
    ssrc = source.ssrc;
    sequence = source.sequence;
    timestamp = source.timestamp;
    arrivalNs = source.arrivalNs;
    senderTimeNs = source.senderTimeNs;
    audioLevel = source.audioLevel;
    redundant = source.redundant;
    start = source.start;
    duration = source.duration;
  }

  private void setPayload(byte[] data, int offset, int count) {
    if (payload.length < count) {
      payload = new byte[(count + 127) & ~127];
    }
    System.arraycopy(data, offset, payload, 0, count);
    length = count;
  }
}
