package org.telepresence.media.dtls;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/** Certificate fingerprints as {@code a=fingerprint} writes them (RFC 8122 section 5). */
final class Fingerprints {
  private static final List<String> STRONGEST_FIRST =
      List.of("sha-512", "sha-384", "sha-256", "sha-224", "sha-1");

  private Fingerprints() {}

  static String of(String hash, byte[] certificate) {
    try {
      byte[] digest = MessageDigest.getInstance(hash.toUpperCase(Locale.ROOT)).digest(certificate);
      return hash + " " + HexFormat.ofDelimiter(":").withUpperCase().formatHex(digest);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Only the fingerprints made with the strongest hash among them count. */
  static boolean match(List<String> declared, byte[] certificate) {
    List<String> plain =
        declared.stream()
            .map(each -> each.strip().replaceAll("\\s+", " ").toLowerCase(Locale.ROOT))
            .toList();
    return STRONGEST_FIRST.stream()
        .filter(hash -> plain.stream().anyMatch(each -> each.startsWith(hash + " ")))
        .findFirst()
        .map(hash -> plain.contains(of(hash, certificate).toLowerCase(Locale.ROOT)))
        .orElse(false);
  }
}
