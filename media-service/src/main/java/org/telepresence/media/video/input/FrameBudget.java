package org.telepresence.media.video.input;

import java.util.concurrent.atomic.AtomicLong;
import org.telepresence.common.node.Heap;
import org.telepresence.media.video.payload.LargeFrames;

/** The heap that a node's incoming streams share for compressed frames, beyond their own. */
public record FrameBudget(LargeFrames unfinished, AtomicLong waitingBytesLeft) {
  /** A stream that ends leaves its unfinished frame until another takes its place. */
  private static final long MAX_UNFINISHED_BYTES = 64 << 20;

  public static FrameBudget of(Heap heap) {
    return new FrameBudget(
        new LargeFrames(Math.min(MAX_UNFINISHED_BYTES, heap.bytesFor(Heap.Use.UNFINISHED_FRAMES))),
        new AtomicLong(heap.bytesFor(Heap.Use.WAITING_FRAMES)));
  }
}
