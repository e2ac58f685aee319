package org.telepresence.media.video.payload;

import java.util.Arrays;
import java.util.HexFormat;
import org.telepresence.media.stream.PacketizedFrame;

/** MPEG-4 Visual over RTP (RFC 6416 section 5): the bit stream itself, with no header. */
final class Mpeg4Payload implements Packetizer, Depacketizer {
  private static final int PLANE = 0xb6;
  private static final int GROUP = 0xb3;
  private static final int LAYER = 0x20;

  private byte[] configuration;

  /** Takes the {@code config} parameter, which may be empty. */
  Mpeg4Payload(String config) {
    try {
      configuration = HexFormat.of().parseHex(config);
    } catch (IllegalArgumentException malformed) {
      configuration = CodedFrame.NONE; // The headers may still come in the stream.
    }
  }

  @Override
  public void packetize(CodedFrame frame, PacketizedFrame out) {
    byte[] data = frame.data();
    int start = 0;
    while (start < frame.length()) {
      int end = Math.min(frame.length(), start + PacketizedFrame.MAX_PAYLOAD);
      if (end < frame.length()) {
        end = lastResyncMarker(data, start, end);
      }
      out.put(data, start, end - start);
      out.endPacket();
      start = end;
    }
  }

  // Section 5.2: no header may be split, which a cut just before a video packet ensures.
  private static int lastResyncMarker(byte[] data, int start, int limit) {
    for (int at = limit - 2; at > start; at--) {
      if (data[at] == 0 && data[at + 1] == 0 && (data[at + 2] & 0xfe) != 0) {
        return at;
      }
    }
    return limit;
  }

  @Override
  public boolean depacketize(byte[] data, int offset, int end, Assembly picture) {
    picture.frame().append(data, offset, end - offset);
    int code = Bits.nextStartCode(data, offset, end);
    if (code != offset) {
      picture.proceed();
      return true;
    }
    while (code < end && (data[code + 3] & 0xff) != PLANE) {
      int next = Bits.nextStartCode(data, code + 3, end);
      if ((data[code + 3] & 0xf0) == LAYER && (data[offset + 3] & 0xff) != GROUP) {
        configuration = Arrays.copyOfRange(data, offset, next);
      }
      code = next;
    }
    if (code + 4 < end) {
      picture.frame().setConfiguration(configuration);
      picture.begin((data[code + 4] & 0xc0) == 0);
    }
    return true;
  }
}
