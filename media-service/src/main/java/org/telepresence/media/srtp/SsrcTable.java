package org.telepresence.media.srtp;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cipher state by SSRC. An SSRC that falls silent keeps its rollover counter, until so many others
 * have come that it is the least recently used.
 */
final class SsrcTable<T> {
  static final int CAPACITY = 32;

  private static final class Row<T> {
    final int ssrc;
    final T state;
    long lastUse;

    Row(int ssrc, T state, long lastUse) {
      this.ssrc = ssrc;
      this.state = state;
      this.lastUse = lastUse;
    }
  }

  private final List<Row<T>> rows = new ArrayList<>();
  private long uses;

  synchronized @Nullable T get(int ssrc) {
    for (int i = rows.size() - 1; i >= 0; i--) {
      Row<T> row = rows.get(i);
      if (row.ssrc == ssrc) {
        row.lastUse = ++uses;
        return row.state;
      }
    }
    return null;
  }

  synchronized void put(int ssrc, T state) {
    if (rows.size() == CAPACITY) {
      rows.sort((a, b) -> Long.compare(a.lastUse, b.lastUse));
      rows.remove(0);
    }
    rows.add(new Row<>(ssrc, state, ++uses));
  }
}
