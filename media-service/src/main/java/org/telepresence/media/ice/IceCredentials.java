package org.telepresence.media.ice;

import java.security.SecureRandom;
import java.util.Base64;

/** Our username fragment and password for one ICE session (RFC 8445 section 5.3). */
public record IceCredentials(String ufrag, String password) {
  private static final SecureRandom RANDOM = new SecureRandom();

  public static IceCredentials random() {
    return new IceCredentials(randomText(9), randomText(18));
  }

  private static String randomText(int bytes) {
    byte[] random = new byte[bytes];
    RANDOM.nextBytes(random);
    return Base64.getEncoder().encodeToString(random);
  }

  @Override
  public String toString() {
    return "ICE " + ufrag;
  }
}
