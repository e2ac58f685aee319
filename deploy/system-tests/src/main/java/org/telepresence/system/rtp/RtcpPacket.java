package org.telepresence.system.rtp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One part of a compound RTCP packet; {@code body} follows the four header bytes. */
public record RtcpPacket(int type, int format, byte[] body, long timeNs) {
  /** The kinds that tests ask for (RFC 3550, 4585, 5104). */
  public enum Kind {
    SENDER_REPORT(200, -1),
    RECEIVER_REPORT(201, -1),
    SOURCE_DESCRIPTION(202, 1),
    BYE(203, -1),
    NACK(205, 1),
    TMMBR(205, 3),
    TMMBN(205, 4),
    PLI(206, 1),
    FIR(206, 4),
    REMB(206, 15);

    private final int type;
    private final int format;

    Kind(int type, int format) {
      this.type = type;
      this.format = format;
    }

    /** A packet of this kind; {@code count} matters only where the kind leaves that field open. */
    byte[] write(int count, int... words) {
      ByteBuffer out = ByteBuffer.allocate(4 + 4 * words.length);
      out.put((byte) (0x80 | (format < 0 ? count : format)))
          .put((byte) type)
          .putShort((short) words.length);
      Arrays.stream(words).forEach(out::putInt);
      return out.array();
    }
  }

  static final int REMB_NAME = ByteBuffer.wrap("REMB".getBytes(US_ASCII)).getInt();

  static List<RtcpPacket> parse(byte[] data, long timeNs) {
    List<RtcpPacket> parts = new ArrayList<>();
    for (int at = 0; at + 4 <= data.length; ) {
      int end = at + 4 + 4 * ByteBuffer.wrap(data).getChar(at + 2);
      parts.add(
          new RtcpPacket(
              data[at + 1] & 0xff, data[at] & 0x1f, Arrays.copyOfRange(data, at + 4, end), timeNs));
      at = end;
    }
    return parts;
  }

  public boolean is(Kind kind) {
    return type == kind.type && (kind.format < 0 || format == kind.format);
  }

  /** A 32-bit word of the body; word 0 is the sender's SSRC. */
  public int word(int index) {
    return ByteBuffer.wrap(body).getInt(4 * index);
  }

  /** The bits per second of a REMB, TMMBR or TMMBN. */
  public long bitrate() {
    int word = word(3);
    return is(Kind.REMB)
        ? (long) (word & 0x3ffff) << (word >>> 18 & 0x3f)
        : (long) (word >>> 9 & 0x1ffff) << (word >>> 26);
  }

  /** The sequence numbers that a NACK asks for. */
  public List<Integer> lostSequences() {
    List<Integer> lost = new ArrayList<>();
    for (int index = 2; index < body.length / 4; index++) {
      int mask = (word(index) & 0xffff) << 1 | 1;
      for (int bit = 0; bit <= 16; bit++) {
        if ((mask >> bit & 1) != 0) {
          lost.add(((word(index) >>> 16) + bit) & 0xffff);
        }
      }
    }
    return lost;
  }

  /** By this sender report, the sender's wall clock in seconds at an RTP timestamp. */
  public double wallSeconds(int timestamp, int clockRate) {
    double ntp = Integer.toUnsignedLong(word(1)) + Integer.toUnsignedLong(word(2)) / 0x1p32;
    return ntp + (timestamp - word(3)) / (double) clockRate;
  }
}
