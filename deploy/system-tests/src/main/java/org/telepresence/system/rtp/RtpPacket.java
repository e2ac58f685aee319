package org.telepresence.system.rtp;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * An RTP packet (RFC 3550, 5.1) and the {@link System#nanoTime} at which it arrived or was made.
 */
public record RtpPacket(
    int payloadType,
    boolean marker,
    int sequence,
    int timestamp,
    int ssrc,
    byte[] payload,
    long timeNs) {
  private static final int HEADER_BYTES = 12;

  static RtpPacket parse(byte[] data, long timeNs) {
    ByteBuffer in = ByteBuffer.wrap(data);
    int start = HEADER_BYTES + 4 * (data[0] & 0x0f);
    if ((data[0] & 0x10) != 0) {
      start += 4 + 4 * in.getChar(start + 2);
    }
    int end = data.length - ((data[0] & 0x20) != 0 ? data[data.length - 1] & 0xff : 0);
    byte[] payload = Arrays.copyOfRange(data, start, end);
    return new RtpPacket(
        data[1] & 0x7f, data[1] < 0, in.getChar(2), in.getInt(4), in.getInt(8), payload, timeNs);
  }

  public byte[] bytes() {
    return ByteBuffer.allocate(HEADER_BYTES + payload.length)
        .put((byte) 0x80)
        .put((byte) (payloadType | (marker ? 0x80 : 0)))
        .putShort((short) sequence)
        .putInt(timestamp)
        .putInt(ssrc)
        .put(payload)
        .array();
  }
}
