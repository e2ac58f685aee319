package org.telepresence.signaling.address;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.SipKeys;
import org.telepresence.common.config.Subnet;

/** Counts what each source holds, up to a limit for each and one for all. */
public final class SourceQuota {
  private final Map<String, Integer> held = new HashMap<>();
  private final List<Subnet> trusted;
  private final int maxPerSource;
  private final int maxTotal;
  private int total;

  public SourceQuota(Settings settings, int maxPerSource, int maxTotal) {
    this.trusted = settings.get(SipKeys.TRUSTED_PROXIES);
    this.maxPerSource = maxPerSource;
    this.maxTotal = maxTotal;
  }

  /** A trusted proxy speaks for many users, so only the limit for all applies to it. */
  public boolean isTrusted(String source) {
    return trusted.stream().anyMatch(subnet -> subnet.contains(source));
  }

  /** Whether {@link #acquire} would succeed. */
  public boolean hasRoom(String source) {
    return total < maxTotal
        && (held.getOrDefault(Addresses.party(source), 0) < maxPerSource || isTrusted(source));
  }

  /** Each success is to be followed by one {@link #release}. */
  public boolean acquire(String source) {
    if (!hasRoom(source)) {
      return false;
    }
    held.merge(Addresses.party(source), 1, Integer::sum);
    total++;
    return true;
  }

  public void release(String source) {
    held.computeIfPresent(Addresses.party(source), (key, count) -> count == 1 ? null : count - 1);
    total--;
  }

  public int total() {
    return total;
  }
}
