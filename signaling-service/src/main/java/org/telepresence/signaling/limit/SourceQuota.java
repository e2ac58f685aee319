package org.telepresence.signaling.limit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.SipKeys;
import org.telepresence.common.config.Subnet;
import org.telepresence.signaling.address.Addresses;

/** Counts what each source holds, up to a limit for each and one for all. */
public final class SourceQuota {
  private final Map<String, Long> held = new HashMap<>();
  private final List<Subnet> trusted;
  private final long maxPerSource;
  private final long maxTotal;
  private long total;

  public SourceQuota(Settings settings, long maxPerSource, long maxTotal) {
    this.trusted = settings.get(SipKeys.TRUSTED_PROXIES);
    this.maxPerSource = maxPerSource;
    this.maxTotal = maxTotal;
  }

  /** One source may hold two thirds. */
  public static SourceQuota of(Settings settings, long maxTotal) {
    return new SourceQuota(settings, maxTotal / 3 * 2, maxTotal);
  }

  /** A trusted proxy speaks for many users, so only the limit for all applies to it. */
  public boolean isTrusted(String source) {
    return trusted.stream().anyMatch(subnet -> subnet.contains(source));
  }

  /** Whether {@link #acquire} would succeed for one more. */
  public boolean hasRoom(String source) {
    return hasRoom(source, 1);
  }

  /** Each success is to be followed by a {@link #release} of the same amount. */
  public boolean acquire(String source, int amount) {
    if (!hasRoom(source, amount)) {
      return false;
    }
    take(source, amount);
    return true;
  }

  /** The same, for what {@link #hasRoom} has allowed. */
  public void take(String source, int amount) {
    held.merge(Addresses.party(source), (long) amount, Long::sum);
    total += amount;
  }

  public void release(String source, int amount) {
    held.computeIfPresent(
        Addresses.party(source), (key, count) -> count == amount ? null : count - amount);
    total -= amount;
  }

  /** Whether no more than a quarter is left. */
  public boolean isNearlyFull() {
    return total >= maxTotal / 4 * 3;
  }

  public long total() {
    return total;
  }

  public boolean hasRoom(String source, int amount) {
    return amount <= maxTotal - total
        && (held.getOrDefault(Addresses.party(source), 0L) + amount <= maxPerSource
            || isTrusted(source));
  }
}
