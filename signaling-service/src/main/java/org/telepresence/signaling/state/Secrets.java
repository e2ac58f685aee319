package org.telepresence.signaling.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;
import javax.crypto.Mac;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.NodeKeys;
import org.telepresence.common.config.Settings;

/**
 * PIN hashes and participant tokens, keyed with {@code cluster-secret} so that every node can check
 * them and the shared map holds nothing that can be used or guessed offline. Not thread-safe.
 */
public final class Secrets {
  private static final String ALGORITHM = "HmacSHA256";
  private static final byte[] SALT = "telepresence bridges 1".getBytes(UTF_8);
  private static final int ITERATIONS = 50_000;
  private static final int KEY_BYTES = 32;

  private final SecureRandom random = new SecureRandom();
  private final Mac mac;

  public Secrets(Settings settings) {
    Optional<String> secret = settings.get(NodeKeys.CLUSTER_SECRET);
    try {
      mac = Mac.getInstance(ALGORITHM);
      byte[] key = secret.isPresent() ? stretch(secret.get()) : randomBytes(KEY_BYTES);
      mac.init(new SecretKeySpec(key, ALGORITHM));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK has " + ALGORITHM, e);
    }
  }

  /** Compares in a time that does not tell where the two differ. */
  public static boolean same(String given, @Nullable String expected) {
    return expected != null
        && MessageDigest.isEqual(given.getBytes(UTF_8), expected.getBytes(UTF_8));
  }

  public String newParticipantId() {
    return HexFormat.of().formatHex(randomBytes(8));
  }

  public String pinHash(String bridgeId, String pin) {
    return sign("pin\0" + bridgeId + "\0" + pin);
  }

  public String token(String participantId) {
    return participantId + "." + sign("token\0" + participantId);
  }

  /** The participant to whom a genuine token was given. */
  public Optional<String> participantOf(String token) {
    String id = token.substring(0, Math.max(0, token.indexOf('.')));
    return same(token, token(id)) ? Optional.of(id) : Optional.empty();
  }

  private String sign(String text) {
    byte[] digest = mac.doFinal(text.getBytes(UTF_8));
    return Base64.getUrlEncoder().withoutPadding().encodeToString(digest);
  }

  /** Every caller is handed a token, which must not make guessing the cluster's secret cheap. */
  private static byte[] stretch(String secret) throws GeneralSecurityException {
    return SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
        .generateSecret(new PBEKeySpec(secret.toCharArray(), SALT, ITERATIONS, 8 * KEY_BYTES))
        .getEncoded();
  }

  private byte[] randomBytes(int size) {
    byte[] bytes = new byte[size];
    random.nextBytes(bytes);
    return bytes;
  }
}
