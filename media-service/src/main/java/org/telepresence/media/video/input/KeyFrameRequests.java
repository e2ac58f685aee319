package org.telepresence.media.video.input;

/** Asks a sender for a key frame until one comes: at once, then ever more slowly. */
final class KeyFrameRequests {
  private static final long RETRY_NS = 500_000_000;
  private static final long SLOW_RETRY_NS = 2_000_000_000L;
  private static final int QUICK_TRIES = 4;

  /** How long a new stream has to start by itself, and how long an overloaded one pauses. */
  private static final long PATIENCE_NS = 1_000_000_000;

  private final Runnable request;
  private boolean waiting;
  private long nextNs;
  private int tries;

  KeyFrameRequests(Runnable request) {
    this.request = request;
  }

  /**
   * Call on every tick.
   *
   * @param needed whether the stream is known to be broken
   */
  void update(boolean needed, boolean hasPicture, boolean flowing, long nowNs) {
    if (!needed && hasPicture) {
      reset();
      return;
    }
    if (!waiting) {
      waiting = true;
      nextNs = needed ? nowNs : nowNs + PATIENCE_NS;
    }
    // A sender that stays silent after a few requests has no camera.
    boolean worthAsking = flowing || tries < QUICK_TRIES;
    boolean firstNeed = needed && tries == 0;
    if (worthAsking && (firstNeed || nowNs - nextNs >= 0)) {
      request.run();
      nextNs = nowNs + (++tries < QUICK_TRIES ? RETRY_NS : SLOW_RETRY_NS);
    }
  }

  /** Holds the next request back, which takes this stream's load off the node for a while. */
  void rest(long nowNs) {
    waiting = true;
    tries = 1;
    nextNs = nowNs + PATIENCE_NS;
  }

  void reset() {
    waiting = false;
    tries = 0;
  }
}
