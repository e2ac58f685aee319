package org.telepresence.media.video.payload;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Theora's three header packets in their two forms: FFmpeg's extradata, where each follows its
 * 16-bit length, and the packed configuration of RFC 5215 section 3.1.1.
 */
public final class TheoraHeaders {
  static final int MAX_BYTES = 0xffff;
  private static final int COUNT = 3;

  /** A comment header with no vendor and no comments, for senders that leave theirs out. */
  private static final byte[] NO_COMMENT = {
    (byte) 0x81, 't', 'h', 'e', 'o', 'r', 'a', 0, 0, 0, 0, 0, 0, 0, 0
  };

  private TheoraHeaders() {}

  /** Takes the identification, comment and setup headers. */
  public static byte[] extradata(List<byte[]> headers) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (byte[] header : headers) {
      out.write(header.length >> 8);
      out.write(header.length);
      out.writeBytes(header);
    }
    return out.toByteArray();
  }

  /** The count and lengths that precede the headers in a packed configuration. */
  static byte[] packedLengths(byte[] extradata) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(COUNT - 1);
    for (int i = 0, at = 0; i < COUNT - 1; i++) {
      int length = Bits.u16(extradata, at);
      for (int shift = 14; shift > 0; shift -= 7) {
        if (length >> shift != 0) {
          out.write(0x80 | length >> shift);
        }
      }
      out.write(length & 0x7f);
      at += 2 + length;
    }
    return out.toByteArray();
  }

  static byte[] pack(byte[] extradata) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(packedLengths(extradata));
    for (int at = 0; at < extradata.length; at += 2 + Bits.u16(extradata, at)) {
      out.write(extradata, at + 2, Bits.u16(extradata, at));
    }
    return out.toByteArray();
  }

  /** The extradata for a packed configuration, or null if it is malformed. */
  static byte @Nullable [] unpack(byte[] data, int offset, int end) {
    int[] numbers = new int[COUNT];
    int at = offset;
    for (int i = 0; i < COUNT; i++) {
      do {
        if (at >= end || numbers[i] > MAX_BYTES) {
          return null;
        }
        numbers[i] = numbers[i] << 7 | (data[at] & 0x7f);
      } while ((data[at++] & 0x80) != 0);
    }
    int comment = at + numbers[1];
    int setup = comment + numbers[2];
    if (numbers[0] != COUNT - 1 || setup >= end || end - at > MAX_BYTES) {
      return null;
    }
    return extradata(
        List.of(
            Arrays.copyOfRange(data, at, comment),
            setup == comment ? NO_COMMENT : Arrays.copyOfRange(data, comment, setup),
            Arrays.copyOfRange(data, setup, end)));
  }
}
