package org.telepresence.media.rtp;

/** Counts packets, and measures their bitrate over a sliding window. Any thread may use it. */
public final class RateMeter {
  private static final int BUCKETS = 10;

  private final long bucketNs;
  private final long[] bytes = new long[BUCKETS + 1];
  private long newestBucket = Times.LONG_AGO;
  private long packets;

  public RateMeter(long windowNs) {
    bucketNs = windowNs / BUCKETS;
  }

  public synchronized void add(int size, long nowNs) {
    advance(nowNs);
    bytes[Math.floorMod(newestBucket, bytes.length)] += size;
    packets++;
  }

  public synchronized long packets() {
    return packets;
  }

  /** In bit/s. */
  public synchronized int bitrate(long nowNs) {
    advance(nowNs);
    long sum = 0;
    for (long size : bytes) {
      sum += size;
    }
    long spanNs = BUCKETS * bucketNs + Math.floorMod(nowNs, bucketNs);
    return (int) (8.0 * sum * Times.SECOND / spanNs);
  }

  private void advance(long nowNs) {
    long bucket = Math.floorDiv(nowNs, bucketNs);
    for (long b = Math.max(newestBucket + 1, bucket - BUCKETS); b <= bucket; b++) {
      bytes[Math.floorMod(b, bytes.length)] = 0;
    }
    newestBucket = Math.max(newestBucket, bucket);
  }
}
