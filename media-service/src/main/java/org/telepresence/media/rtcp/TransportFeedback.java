package org.telepresence.media.rtcp;

import java.util.Arrays;
import org.telepresence.media.rtp.Packet;

/**
 * When each of a run of packets arrived (draft-holmer-rmcat-transport-wide-cc-extensions-01). One
 * instance is reused for reading, or for writing.
 *
 * <pre>
 * |      base sequence number     |      packet status count      |
 * |         reference time, in 64 ms              | feedback count|
 * |  chunks of 16 bits: a run of one status, or a vector of them  |
 * |  for each packet received: 1 or 2 bytes of delta, in 250 us   |
 * </pre>
 */
public final class TransportFeedback {
  /** The arrival time of a packet that has not come. */
  public static final long LOST = Long.MIN_VALUE;

  private static final int MAX_PACKETS = 4096;
  private static final long TICK_NS = 250_000;
  private static final int TICKS_PER_REFERENCE = 256;
  private static final int NOT_RECEIVED = 0;
  private static final int SMALL_DELTA = 1;
  private static final int LARGE_DELTA = 2;

  private int baseSequence;
  private int count;
  private int feedbackNumber;
  private long[] arrivalsNs = new long[0];
  private byte[] statuses = new byte[0];

  public int baseSequence() {
    return baseSequence;
  }

  public int count() {
    return count;
  }

  /** On the receiver's own clock, or {@link #LOST}. */
  public long arrivalNs(int index) {
    return arrivalsNs[index];
  }

  /** Starts the next feedback to write. */
  public void start(int baseSequence) {
    this.baseSequence = baseSequence & 0xffff;
    count = 0;
  }

  /** Adds the next packet. Arrivals within one feedback lie less than 8 s apart. */
  public void add(long arrivalNs) {
    reserve(count + 1);
    arrivalsNs[count++] = arrivalNs;
  }

  boolean parse(Packet in, int start, int end) {
    if (start + 8 > end || in.u16(start + 2) > MAX_PACKETS) {
      return false;
    }
    baseSequence = in.u16(start);
    count = in.u16(start + 2);
    reserve(count);
    int at = start + 8;
    for (int known = 0; known < count; at += 2) {
      if (at + 2 > end) {
        return false;
      }
      known = readChunk(in.u16(at), known);
    }
    long ticks = (long) (in.i32(start + 4) >> 8) * TICKS_PER_REFERENCE;
    for (int i = 0; i < count; i++) {
      int status = statuses[i];
      if (status > LARGE_DELTA || at + status > end) {
        return false;
      }
      if (status != NOT_RECEIVED) {
        ticks += status == SMALL_DELTA ? in.u8(at) : (short) in.u16(at);
      }
      at += status;
      arrivalsNs[i] = status == NOT_RECEIVED ? LOST : ticks * TICK_NS;
    }
    return true;
  }

  private int readChunk(int chunk, int known) {
    if (chunk < 0x8000) {
      int end = Math.min(count, known + (chunk & 0x1fff));
      Arrays.fill(statuses, known, end, (byte) (chunk >> 13));
      return end;
    }
    int bits = (chunk & 0x4000) == 0 ? 1 : 2;
    for (int shift = 14 - bits; shift >= 0 && known < count; shift -= bits) {
      statuses[known++] = (byte) ((chunk >> shift) & ((1 << bits) - 1));
    }
    return known;
  }

  void write(Packet out) {
    long reference = 0;
    for (int i = count - 1; i >= 0; i--) {
      if (arrivalsNs[i] != LOST) {
        reference = Math.floorDiv(arrivalsNs[i], TICK_NS * TICKS_PER_REFERENCE);
      }
    }
    out.put16(baseSequence).put16(count).put32((int) reference << 8 | (feedbackNumber++ & 0xff));
    // Every chunk is a vector of seven 2-bit statuses, filled in as the deltas are appended.
    int chunks = out.getLength();
    for (int i = 0; i < count; i += 7) {
      out.put16(0xc000);
    }
    long ticks = reference * TICKS_PER_REFERENCE;
    for (int i = 0; i < count; i++) {
      if (arrivalsNs[i] != LOST) {
        long exact = Math.floorDiv(arrivalsNs[i], TICK_NS) - ticks;
        int delta = (int) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, exact));
        ticks += delta;
        int status = delta >= 0 && delta <= 0xff ? SMALL_DELTA : LARGE_DELTA;
        int chunk = chunks + 2 * (i / 7);
        out.set16(chunk, out.u16(chunk) | status << (12 - 2 * (i % 7)));
        if (status == SMALL_DELTA) {
          out.put8(delta);
        } else {
          out.put16(delta);
        }
      }
    }
  }

  private void reserve(int size) {
    if (size > arrivalsNs.length) {
      arrivalsNs = Arrays.copyOf(arrivalsNs, 2 * size);
      statuses = new byte[2 * size];
    }
  }
}
