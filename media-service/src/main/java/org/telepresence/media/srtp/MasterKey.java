package org.telepresence.media.srtp;

import java.util.Arrays;
import java.util.Base64;
import org.telepresence.common.media.TransportPlan.Suite;

/** One direction's master key and salt. */
public record MasterKey(Suite suite, byte[] key, byte[] salt) {
  /**
   * Reads the {@code inline} value of {@code a=crypto}.
   *
   * @throws IllegalArgumentException if it is not Base64 of the suite's length
   */
  public static MasterKey ofInline(Suite suite, String base64) {
    byte[] both = Base64.getDecoder().decode(base64);
    if (both.length != suite.keyBytes() + suite.saltBytes()) {
      throw new IllegalArgumentException("wrong key length for " + suite);
    }
    return new MasterKey(
        suite,
        Arrays.copyOf(both, suite.keyBytes()),
        Arrays.copyOfRange(both, suite.keyBytes(), both.length));
  }

  boolean sameAs(MasterKey other) {
    return suite == other.suite && Arrays.equals(key, other.key) && Arrays.equals(salt, other.salt);
  }

  @Override
  public String toString() {
    return "key for " + suite;
  }
}
