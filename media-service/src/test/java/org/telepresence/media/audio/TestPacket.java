package org.telepresence.media.audio;

import org.telepresence.common.media.PayloadFormat;
import org.telepresence.media.stream.ReceivedPacket;

/** A packet as the network hands it over. */
public record TestPacket(
    PayloadFormat format,
    int ssrc,
    long sequence,
    long timestamp,
    byte[] data,
    long arrivalNs,
    long senderTimeNs,
    int audioLevel)
    implements ReceivedPacket {

  @Override
  public boolean marker() {
    return false;
  }

  @Override
  public int offset() {
    return 0;
  }

  @Override
  public int length() {
    return data.length;
  }

  @Override
  public int rotation() {
    return -1;
  }
}
