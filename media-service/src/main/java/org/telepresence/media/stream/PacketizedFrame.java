package org.telepresence.media.stream;

import java.util.Arrays;

/**
 * The RTP payloads of one encoded picture, back to back in one array. An encoder refills its own
 * instance for each picture and lends it to every link that watches.
 */
public final class PacketizedFrame {
  /** Leaves room for RTP, its extensions, RTX or FEC, SRTP, TURN and IPv6 within 1280 bytes. */
  public static final int MAX_PAYLOAD = 1140;

  private byte[] data = new byte[64 * 1024];
  private int[] ends = new int[64];
  private int count;
  private int size;
  private long captureNs;
  private boolean keyFrame;

  /** Empties it for a picture composed at that time on the {@link System#nanoTime} scale. */
  public void reset(long captureNs, boolean keyFrame) {
    this.captureNs = captureNs;
    this.keyFrame = keyFrame;
    count = 0;
    size = 0;
  }

  /** Adds one byte to the open payload. */
  public void put(int value) {
    reserve(1);
    data[size++] = (byte) value;
  }

  /** Adds bytes to the open payload. */
  public void put(byte[] source, int offset, int length) {
    reserve(length);
    System.arraycopy(source, offset, data, size, length);
    size += length;
  }

  /** Closes the open payload. */
  public void endPacket() {
    if (count == ends.length) {
      ends = Arrays.copyOf(ends, count * 2);
    }
    ends[count++] = size;
  }

  public int packetCount() {
    return count;
  }

  public byte[] data() {
    return data;
  }

  public int offset(int packet) {
    return packet == 0 ? 0 : ends[packet - 1];
  }

  public int length(int packet) {
    return ends[packet] - offset(packet);
  }

  public long captureNs() {
    return captureNs;
  }

  public boolean keyFrame() {
    return keyFrame;
  }

  private void reserve(int length) {
    if (size + length > data.length) {
      data = Arrays.copyOf(data, Math.max(size + length, data.length * 2));
    }
  }
}
