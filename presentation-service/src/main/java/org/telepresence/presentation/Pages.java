package org.telepresence.presentation;

import io.vertx.core.Future;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntFunction;

/** The JPEGs of one deck: those lately shown, and those likely to be asked for next. */
final class Pages {
  static final int MAX_KEPT = 16;
  private static final int[] AHEAD = {1, 2, -1, 3, 4};

  private final IntFunction<Future<byte[]>> render;
  private final Map<Integer, Future<byte[]>> kept = new LinkedHashMap<>();
  private int count;
  private int current;
  private int rendering;

  Pages(IntFunction<Future<byte[]>> render) {
    this.render = render;
  }

  void setCount(int count) {
    this.count = count;
    renderAhead();
  }

  Future<byte[]> get(int page) {
    current = page;
    Future<byte[]> jpeg = fetch(page);
    renderAhead();
    return jpeg;
  }

  /** One page at a time, so that a page that is wanted now never queues behind many guesses. */
  private void renderAhead() {
    for (int step : AHEAD) {
      int page = current + step;
      if (rendering == 0 && page >= 0 && page < count) {
        fetch(page);
      }
    }
  }

  private Future<byte[]> fetch(int page) {
    Future<byte[]> known = kept.remove(page);
    Future<byte[]> jpeg = known != null ? known : render.apply(page);
    kept.put(page, jpeg);
    if (kept.size() > MAX_KEPT) {
      kept.remove(kept.keySet().iterator().next());
    }
    if (known == null) {
      rendering++;
      jpeg.onComplete(
          result -> {
            rendering--;
            renderAhead();
          });
    }
    return jpeg;
  }
}
