package org.telepresence.signaling.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.util.HexFormat;
import java.util.random.RandomGenerator;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Tags, branches and nonces that others cannot guess. */
public final class Tokens {
  private static final String ALGORITHM = "HmacSHA256";

  private final RandomGenerator random;
  private final Mac mac;

  Tokens(RandomGenerator random) {
    this.random = random;
    byte[] key = new byte[32];
    random.nextBytes(key);
    try {
      mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(key, ALGORITHM));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  public RandomGenerator random() {
    return random;
  }

  /** Sixteen random hexadecimal digits. */
  public String next() {
    return HexFormat.of().toHexDigits(random.nextLong());
  }

  /** Thirty-two hexadecimal digits that only this process can derive from the text. */
  public String sign(String text) {
    return HexFormat.of().formatHex(mac.doFinal(text.getBytes(UTF_8)), 0, 16);
  }
}
