package org.telepresence.media.video.input;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.Codec;
import org.telepresence.media.video.payload.CodedFrame;
import org.telepresence.media.video.work.VideoMetrics;
import org.telepresence.media.video.work.VideoMetrics.Drop;

/**
 * Carries compressed frames from a leg's network thread to the video threads. It admits only frames
 * that the decoder can use: after a break, nothing until a key frame.
 */
final class FrameQueue {
  static final int MAX_FRAMES = 256;
  static final int MAX_BYTES = 8 << 20;

  /** Each stream may hold this whatever the others do; the rest comes from what all share. */
  static final int OWN_BYTES = 512 << 10;

  private static final int MAX_SPARES = 8;
  private static final int MAX_SPARE_BYTES = 256 << 10;

  /** A frame and its timing. Whoever holds it may write it. */
  static final class Entry {
    final CodedFrame frame = new CodedFrame();
    Codec codec = Codec.VP8;
    long arrivalNs;
    long dueNs;
    long senderTimeNs;
    int rotation;
  }

  private final VideoMetrics metrics;
  private final Deque<Entry> waiting = new ArrayDeque<>();
  private final Deque<Entry> spares = new ArrayDeque<>();
  private final AtomicLong sharedBytesLeft;
  private int bytes;
  private int spareBytes;
  private boolean open = true;
  private boolean blocked = true;
  private boolean keyFrameWanted;

  /** A queue gives back its part of the shared bytes when it is closed. */
  FrameQueue(VideoMetrics metrics, AtomicLong sharedBytesLeft) {
    this.metrics = metrics;
    this.sharedBytesLeft = sharedBytesLeft;
  }

  synchronized Entry spare() {
    if (spares.isEmpty()) {
      return new Entry();
    }
    spareBytes -= spares.element().frame.data().length;
    return spares.pop();
  }

  synchronized void recycle(Entry entry) {
    int capacity = entry.frame.data().length;
    if (spares.size() < MAX_SPARES && spareBytes + capacity <= MAX_SPARE_BYTES) {
      spareBytes += capacity;
      spares.push(entry);
    }
  }

  synchronized void offer(Entry entry) {
    if (waiting.size() == MAX_FRAMES || !hasRoomFor(entry)) {
      flush(Drop.DECODER_BEHIND);
      if (!hasRoomFor(entry)) {
        metrics.dropped(Drop.DECODER_BEHIND);
        return;
      }
    }
    if (!open || (blocked && !entry.frame.key())) {
      metrics.dropped(open ? Drop.AWAITING_KEY_FRAME : Drop.OFF_SCREEN);
      keyFrameWanted = true;
      recycle(entry);
      return;
    }
    if (entry.frame.key()) {
      blocked = false;
      keyFrameWanted = false;
    }
    waiting.add(entry);
    setBytes(bytes + entry.frame.length());
  }

  /** The oldest frame, if it passes the test. */
  synchronized @Nullable Entry poll(Predicate<Entry> due) {
    return waiting.isEmpty() || !due.test(waiting.element()) ? null : remove();
  }

  /**
   * Something is missing after the frames that wait; {@code block} keeps out those that need it.
   */
  synchronized void interrupt(boolean block) {
    blocked |= block;
    keyFrameWanted = true;
  }

  /** The decoder missed a frame: drops all that depend on it. */
  synchronized void skipToKeyFrame(Drop reason) {
    while (!waiting.isEmpty() && !waiting.element().frame.key()) {
      metrics.dropped(reason);
      recycle(remove());
    }
    if (waiting.isEmpty()) {
      interrupt(true);
    }
  }

  /** Of the oldest frames that pass the test, drops those that a later key frame replaces. */
  synchronized void skipToLastKeyFrame(Predicate<Entry> due) {
    int replaced = 0;
    int index = 0;
    for (Entry entry : waiting) {
      if (!due.test(entry)) {
        break;
      }
      replaced = entry.frame.key() ? index : replaced;
      index++;
    }
    for (; replaced > 0; replaced--) {
      metrics.dropped(Drop.SUPERSEDED);
      recycle(remove());
    }
  }

  /** A closed queue drops everything, for a caller who is not on screen. */
  synchronized void setOpen(boolean open) {
    this.open = open;
    if (!open) {
      flush(Drop.OFF_SCREEN);
    }
  }

  synchronized boolean keyFrameWanted() {
    return keyFrameWanted;
  }

  private boolean hasRoomFor(Entry entry) {
    int after = bytes + entry.frame.length();
    return after <= OWN_BYTES
        || (after <= MAX_BYTES && shared(after) - shared(bytes) <= sharedBytesLeft.get());
  }

  private void setBytes(int next) {
    if (shared(next) != shared(bytes)) {
      sharedBytesLeft.addAndGet(shared(bytes) - shared(next));
    }
    bytes = next;
  }

  private static int shared(int held) {
    return Math.max(0, held - OWN_BYTES);
  }

  private void flush(Drop reason) {
    metrics.dropped(reason, waiting.size());
    keyFrameWanted |= !blocked;
    blocked = true;
    waiting.clear();
    setBytes(0);
  }

  private Entry remove() {
    Entry entry = waiting.remove();
    setBytes(bytes - entry.frame.length());
    return entry;
  }
}
