package org.telepresence.media.repair;

import org.telepresence.media.rtp.Packet;
import org.telepresence.media.rtp.RtpPacket;

/**
 * The XOR of some RTP packets, which is both what a ULPFEC packet carries and what recovers a
 * missing one (RFC 5109 sections 7 and 8). Only protection level 0 is used.
 *
 * <pre>
 * |E|L|P|X|  CC   |M| PT recovery |       sequence number base    |
 * |                      timestamp recovery                       |
 * |        length recovery        |       protection length       |
 * |   mask: 16 bits, 48 with L    |  XOR of all after the SSRC    |
 * </pre>
 */
public final class Parity {
  private static final int FEC_HEADER_BYTES = 10;
  private static final int LONG_MASK = 0x40;

  private final Packet body = new Packet();
  private int flagsAndType;
  private int timestamp;
  private int length;

  public void clear() {
    body.clear();
    flagsAndType = 0;
    timestamp = 0;
    length = 0;
  }

  public void add(Packet media) {
    int size = media.getLength() - RtpPacket.HEADER_BYTES;
    flagsAndType ^= media.u16(0);
    timestamp ^= media.i32(4);
    length ^= size;
    byte[] sum = body.padTo(size).getBuffer();
    byte[] bytes = media.getBuffer();
    for (int i = 0; i < size; i++) {
      sum[i] ^= bytes[RtpPacket.HEADER_BYTES + i];
    }
  }

  /** Appends the FEC payload for the packets added: a run of at most 16 from that number. */
  public void writeFec(Packet out, int firstSequence, int count) {
    out.put16(flagsAndType & 0x3fff).put16(firstSequence).put32(timestamp).put16(length);
    out.put16(body.getLength()).put16(0xffff << (16 - count)).put(body);
  }

  /** Whether a FEC packet is as long as its headers say. */
  static boolean isWhole(RtpPacket fec) {
    return fec.length() >= FEC_HEADER_BYTES + 4
        && fec.length() >= headerBytes(fec) + protectionLength(fec);
  }

  static int baseSequence(RtpPacket fec) {
    return fec.bytes().u16(fec.offset() + 2);
  }

  /** The highest bit stands for the base sequence number. */
  static long mask(RtpPacket fec) {
    int at = fec.offset() + FEC_HEADER_BYTES + 2;
    long rest = hasLongMask(fec) ? Integer.toUnsignedLong(fec.bytes().i32(at + 2)) : 0;
    return (long) fec.bytes().u16(at) << 48 | rest << 16;
  }

  /** Starts from a FEC packet; adding all but one of its packets leaves the missing one. */
  void load(RtpPacket fec) {
    flagsAndType = fec.bytes().u16(fec.offset());
    timestamp = fec.bytes().i32(fec.offset() + 4);
    length = fec.bytes().u16(fec.offset() + 8);
    body.clear().put(fec.data(), fec.offset() + headerBytes(fec), protectionLength(fec));
  }

  /** False if the FEC packet protected only the start of the missing one. */
  boolean writeRecovered(Packet out, RtpPacket fec, int sequence) {
    if (length > protectionLength(fec)) {
      return false;
    }
    out.clear().put16(0x8000 | (flagsAndType & 0x3fff)).put16(sequence).put32(timestamp);
    out.put32(fec.ssrc()).put(body.getBuffer(), 0, length);
    return true;
  }

  private static boolean hasLongMask(RtpPacket fec) {
    return (fec.bytes().u8(fec.offset()) & LONG_MASK) != 0;
  }

  private static int headerBytes(RtpPacket fec) {
    return FEC_HEADER_BYTES + (hasLongMask(fec) ? 8 : 4);
  }

  private static int protectionLength(RtpPacket fec) {
    return fec.bytes().u16(fec.offset() + FEC_HEADER_BYTES);
  }
}
