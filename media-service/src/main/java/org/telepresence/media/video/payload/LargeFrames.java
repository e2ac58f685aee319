package org.telepresence.media.video.payload;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Holds large frames between two of their packets, within one budget for all streams. The frame
 * that has waited longest for a packet is given up first. Thread-safe.
 */
public final class LargeFrames {
  private final long maxBytes;
  private final Map<Object, CodedFrame> frames = new LinkedHashMap<>();
  private long bytes;

  public LargeFrames(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  /** Returns the ticket for {@link #take}. The frame must not change until then. */
  synchronized Object park(CodedFrame frame) {
    bytes += frame.data().length;
    for (Iterator<CodedFrame> oldest = frames.values().iterator();
        bytes > maxBytes && oldest.hasNext(); ) {
      bytes -= oldest.next().data().length;
      oldest.remove();
    }
    Object ticket = new Object();
    frames.put(ticket, frame);
    return ticket;
  }

  /** Null if the frame was given up. */
  synchronized @Nullable CodedFrame take(Object ticket) {
    CodedFrame frame = frames.remove(ticket);
    bytes -= frame == null ? 0 : frame.data().length;
    return frame;
  }
}
