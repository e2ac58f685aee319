package org.telepresence.signaling.lobby;

import io.netty.util.NetUtil;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Limits wrong PINs by source: a source may get a few wrong at once, and earns one more try every
 * half minute. A right PIN earns nothing, or knowing one bridge's PIN would pay for guessing
 * another's.
 */
final class GuessThrottle {
  static final long TRY_EARNED_MS = 30_000;
  static final int MAX_SOURCES = 20_000;

  private final int burst;

  /** When each source's failures will all have been forgiven; the latest offender comes last. */
  private final Map<String, Long> clearAtMs = new LinkedHashMap<>();

  GuessThrottle(int burst) {
    this.burst = burst;
  }

  boolean blocked(String address, long nowMs) {
    return clearAtMs.getOrDefault(source(address), nowMs) - nowMs > (burst - 1) * TRY_EARNED_MS;
  }

  void onFailure(String address, long nowMs) {
    String source = source(address);
    Long earlier = clearAtMs.remove(source);
    clearAtMs.put(source, Math.max(nowMs, earlier == null ? nowMs : earlier) + TRY_EARNED_MS);
    if (clearAtMs.size() > MAX_SOURCES) {
      clearAtMs.remove(clearAtMs.keySet().iterator().next());
    }
  }

  int size() {
    return clearAtMs.size();
  }

  /** One IPv6 subscriber holds a whole /64. */
  private static String source(String address) {
    byte[] bytes = NetUtil.createByteArrayFromIpAddressString(address);
    return bytes != null && bytes.length == 16 && !address.contains(".")
        ? HexFormat.of().formatHex(bytes, 0, 8)
        : address;
  }
}
