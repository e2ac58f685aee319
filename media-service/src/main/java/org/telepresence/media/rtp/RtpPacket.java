package org.telepresence.media.rtp;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.PayloadFormat;
import org.telepresence.media.stream.ReceivedPacket;

/**
 * A reusable view of one RTP packet (RFC 3550 section 5.1), with what the receive path has learnt
 * about it.
 *
 * <pre>
 * |V=2|P|X|  CC   |M|     PT      |       sequence number         |
 * |                           timestamp                           |
 * |                             SSRC                              |
 * |        CC CSRCs; with X, an extension block (RFC 8285)        |
 * |        payload; with P, padding that ends in its length       |
 * </pre>
 */
public final class RtpPacket implements ReceivedPacket {
  public static final int HEADER_BYTES = 12;
  public static final int PADDING_BIT = 0x20;
  static final int EXTENSION_BIT = 0x10;
  static final int ONE_BYTE_PROFILE = 0xBEDE;
  private static final int TWO_BYTE_PROFILE = 0x1000;

  private Packet bytes = new Packet(0);
  private int extensionsStart;
  private int payloadStart;
  private int payloadLength;
  private int foundLength;

  private @Nullable PayloadFormat format;
  private ExtensionIds ids = ExtensionIds.NONE;
  private long sequence;
  private long timestamp;
  private long arrivalNs;
  private long senderTimeNs = UNKNOWN_TIME;

  /** Views these bytes, without copying them. False if they are not RTP. */
  public boolean parse(Packet packet) {
    bytes = packet;
    int end = packet.getLength();
    if (end < HEADER_BYTES || packet.u8(0) >> 6 != 2) {
      return false;
    }
    int first = packet.u8(0);
    int at = HEADER_BYTES + 4 * (first & 0x0f);
    extensionsStart = at;
    if ((first & EXTENSION_BIT) != 0) {
      if (at + 4 > end) {
        return false;
      }
      at += 4 + 4 * packet.u16(at + 2);
    }
    int padding = (first & PADDING_BIT) == 0 ? 0 : packet.u8(end - 1);
    payloadStart = at;
    payloadLength = end - at - padding;
    return payloadLength >= 0;
  }

  /** Becomes a copy of another view, in storage that this one already owns. */
  public void copyFrom(RtpPacket other) {
    parse(bytes.clear().put(other.bytes));
    format = other.format;
    ids = other.ids;
    arrivalNs = other.arrivalNs;
    place(other.sequence, other.timestamp, other.senderTimeNs);
  }

  public void describe(PayloadFormat format, ExtensionIds ids, long arrivalNs) {
    this.format = format;
    this.ids = ids;
    this.arrivalNs = arrivalNs;
  }

  void place(long sequence, long timestamp, long senderTimeNs) {
    this.sequence = sequence;
    this.timestamp = timestamp;
    this.senderTimeNs = senderTimeNs;
  }

  /** Strips an RTX or RED header off the payload, leaving a packet of the inner format. */
  public void unwrap(int headerBytes, PayloadFormat inner) {
    bytes.remove(payloadStart, headerBytes);
    bytes.set8(1, (bytes.u8(1) & 0x80) | inner.payloadType());
    payloadLength -= headerBytes;
    format = inner;
  }

  /** Gives a retransmitted packet its original numbers back. */
  public void renumber(int ssrc, int wireSequence) {
    bytes.set16(2, wireSequence);
    bytes.set32(8, ssrc);
  }

  public Packet bytes() {
    return bytes;
  }

  public int payloadType() {
    return bytes.u8(1) & 0x7f;
  }

  public int wireSequence() {
    return bytes.u16(2);
  }

  public int wireTimestamp() {
    return bytes.i32(4);
  }

  /** An extension's first bytes (up to 3) as a number, or -1 if it is absent or shorter. */
  public int extension(int id, int size) {
    int at = findExtension(id);
    if (at < 0 || foundLength < size) {
      return -1;
    }
    return size == 1 ? bytes.u8(at) : size == 2 ? bytes.u16(at) : bytes.u24(at);
  }

  public boolean extensionEquals(int id, byte[] value) {
    int at = findExtension(id);
    return at >= 0 && Arrays.equals(data(), at, at + foundLength, value, 0, value.length);
  }

  /** Where an extension's value starts, or -1. */
  private int findExtension(int id) {
    if (id == 0 || extensionsStart == payloadStart) {
      return -1;
    }
    int profile = bytes.u16(extensionsStart);
    boolean oneByte = profile == ONE_BYTE_PROFILE;
    if (!oneByte && (profile & 0xfff0) != TWO_BYTE_PROFILE) {
      return -1;
    }
    int at = extensionsStart + 4;
    while (at + 1 < payloadStart) {
      int first = bytes.u8(at++);
      if (first == 0) {
        continue;
      }
      int found = oneByte ? first >> 4 : first;
      foundLength = oneByte ? (first & 0x0f) + 1 : bytes.u8(at++);
      // RFC 8285 section 4.2: id 15 ends the block.
      if ((oneByte && found == 15) || at + foundLength > payloadStart) {
        return -1;
      }
      if (found == id) {
        return at;
      }
      at += foundLength;
    }
    return -1;
  }

  @Override
  public PayloadFormat format() {
    return Objects.requireNonNull(format);
  }

  @Override
  public int ssrc() {
    return bytes.i32(8);
  }

  @Override
  public long sequence() {
    return sequence;
  }

  @Override
  public long timestamp() {
    return timestamp;
  }

  @Override
  public boolean marker() {
    return bytes.u8(1) >= 0x80;
  }

  @Override
  public byte[] data() {
    return bytes.getBuffer();
  }

  @Override
  public int offset() {
    return payloadStart;
  }

  @Override
  public int length() {
    return payloadLength;
  }

  @Override
  public long arrivalNs() {
    return arrivalNs;
  }

  @Override
  public long senderTimeNs() {
    return senderTimeNs;
  }

  @Override
  public int audioLevel() {
    int value = extension(ids.audioLevel(), 1);
    return value < 0 ? -1 : value & 0x7f;
  }

  @Override
  public int rotation() {
    int value = extension(ids.orientation(), 1);
    return value < 0 ? -1 : 90 * (value & 3);
  }
}
