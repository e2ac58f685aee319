package org.telepresence.media.ice;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.telepresence.media.rtp.Packet;
import org.telepresence.media.rtp.Times;
import org.telepresence.media.udp.Path;

/** STUN requests that await an answer, sent again as RFC 8489 section 6.2.1 says. One thread. */
final class Transactions {
  /** Takes the answer, with the path that it came by. */
  interface Answer {
    void accept(StunMessage response, Path from);
  }

  private static final long FIRST_WAIT_NS = 100 * Times.MS;
  private static final int MAX_SENDS = 7;

  private static final class Pending {
    final Packet request;
    final Path path;
    final long expiryNs;
    final Answer answer;
    final Runnable onTimeout;
    long resendNs = Times.LONG_AGO;
    int sends;

    Pending(Packet request, Path path, long expiryNs, Answer answer, Runnable onTimeout) {
      this.request = request;
      this.path = path;
      this.expiryNs = expiryNs;
      this.answer = answer;
      this.onTimeout = onTimeout;
    }
  }

  private final Map<String, Pending> pending = new HashMap<>();
  private final Consumer<String> onEnd;

  /** {@code onEnd} hears the key of each transaction that is over, for whatever reason. */
  Transactions(Consumer<String> onEnd) {
    this.onEnd = onEnd;
  }

  /** The next {@link #poll} sends it. */
  void start(
      String key, byte[] request, Path path, long expiryNs, Answer answer, Runnable timeout) {
    pending.put(key, new Pending(Packet.copyOf(request), path, expiryNs, answer, timeout));
  }

  /** False if nothing waits for this response. */
  boolean answer(StunMessage response, Path from) {
    Pending asked = end(response.key());
    if (asked != null) {
      asked.answer.accept(response, from);
    }
    return asked != null;
  }

  /** An answer that is already on its way still counts (RFC 8445 section 7.3.1.4). */
  void stopResending(String key) {
    Pending asked = pending.get(key);
    if (asked != null) {
      asked.resendNs = Times.NEVER;
    }
  }

  int size() {
    return pending.size();
  }

  void clear() {
    List.copyOf(pending.keySet()).forEach(this::end);
  }

  /** Sends and expires what is due, and returns when to call again. */
  long poll(long nowNs) {
    if (pending.isEmpty()) {
      return Times.NEVER;
    }
    Map.copyOf(pending)
        .forEach(
            (key, asked) -> {
              if (nowNs >= asked.expiryNs) {
                end(key);
                asked.onTimeout.run();
              }
            });
    long nextNs = Times.NEVER;
    for (Pending asked : pending.values()) {
      if (nowNs >= asked.resendNs) {
        asked.path.send(asked.request);
        long waitNs = FIRST_WAIT_NS << asked.sends;
        asked.resendNs = ++asked.sends < MAX_SENDS ? nowNs + waitNs : Times.NEVER;
      }
      nextNs = Math.min(nextNs, Math.min(asked.resendNs, asked.expiryNs));
    }
    return nextNs;
  }

  private @Nullable Pending end(String key) {
    Pending asked = pending.remove(key);
    if (asked != null) {
      onEnd.accept(key);
    }
    return asked;
  }
}
