package org.telepresence.media.rtp;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jitsi.utils.ByteArrayBuffer;

/** One datagram's bytes, in network order. It is reused, so it grows and never shrinks. */
public final class Packet implements ByteArrayBuffer {
  /** Holds a packet of the usual MTU with its SRTP trailer. */
  private static final int USUAL_CAPACITY = 1536;

  private byte[] data;
  private ByteBuffer view;
  private int length;

  public Packet() {
    this(USUAL_CAPACITY);
  }

  public Packet(int capacity) {
    data = new byte[capacity];
    view = ByteBuffer.wrap(data);
  }

  public static Packet copyOf(byte[] bytes, int offset, int length) {
    return new Packet(length).put(bytes, offset, length);
  }

  public static Packet copyOf(byte[] bytes) {
    return copyOf(bytes, 0, bytes.length);
  }

  public byte[] toArray() {
    return Arrays.copyOf(data, length);
  }

  public Packet clear() {
    length = 0;
    return this;
  }

  /** The contents, for a channel to send. */
  public ByteBuffer readable() {
    return view.limit(length).position(0);
  }

  /** The whole capacity, for a channel to fill. */
  public ByteBuffer writable() {
    return view.clear();
  }

  public int u8(int at) {
    return data[at] & 0xff;
  }

  public int u16(int at) {
    return u8(at) << 8 | u8(at + 1);
  }

  public int u24(int at) {
    return u8(at) << 16 | u16(at + 1);
  }

  public int i32(int at) {
    return u16(at) << 16 | u16(at + 2);
  }

  public void set8(int at, int value) {
    data[at] = (byte) value;
  }

  public void set16(int at, int value) {
    set8(at, value >> 8);
    set8(at + 1, value);
  }

  public void set24(int at, int value) {
    set8(at, value >> 16);
    set16(at + 1, value);
  }

  public void set32(int at, int value) {
    set16(at, value >> 16);
    set16(at + 2, value);
  }

  public Packet put8(int value) {
    grow(1);
    set8(length++, value);
    return this;
  }

  public Packet put16(int value) {
    return put8(value >> 8).put8(value);
  }

  public Packet put32(int value) {
    return put16(value >> 16).put16(value);
  }

  public Packet put(byte[] source, int offset, int count) {
    grow(count);
    System.arraycopy(source, offset, data, length, count);
    length += count;
    return this;
  }

  public Packet put(Packet other) {
    return put(other.data, 0, other.length);
  }

  /** Appends zeros until the length is at least this. */
  public Packet padTo(int wanted) {
    if (wanted > length) {
      grow(wanted - length);
      Arrays.fill(data, length, wanted, (byte) 0);
      length = wanted;
    }
    return this;
  }

  /** Appends zeros up to the next 32-bit boundary. */
  public Packet align() {
    return padTo((length + 3) & ~3);
  }

  /** Cuts bytes out of the middle. */
  public void remove(int at, int count) {
    System.arraycopy(data, at + count, data, at, length - at - count);
    length -= count;
  }

  @Override
  public byte[] getBuffer() {
    return data;
  }

  @Override
  public int getOffset() {
    return 0;
  }

  @Override
  public int getLength() {
    return length;
  }

  @Override
  public void setLength(int length) {
    this.length = length;
  }

  @Override
  public void setOffset(int offset) {
    throw new UnsupportedOperationException("a packet starts at its first byte");
  }

  @Override
  public boolean isInvalid() {
    return false;
  }

  @Override
  public void readRegionToBuff(int offset, int count, byte[] out) {
    System.arraycopy(data, offset, out, 0, count);
  }

  /** Makes room for that many more bytes. */
  @Override
  public void grow(int count) {
    if (length + count > data.length) {
      data = Arrays.copyOf(data, length + count + 64);
      view = ByteBuffer.wrap(data);
    }
  }

  @Override
  public void append(byte[] source, int count) {
    put(source, 0, count);
  }

  @Override
  public void shrink(int count) {
    length = Math.max(0, length - count);
  }
}
