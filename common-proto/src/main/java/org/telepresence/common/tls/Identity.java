package org.telepresence.common.tls;

import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import org.telepresence.common.config.NodeKeys;
import org.telepresence.common.config.Settings;
import org.telepresence.common.node.StartupException;

/**
 * A private key with its certificate.
 *
 * @param chain our own certificate first
 * @param trusted the authorities in {@code ssl-ca}, possibly none
 */
public record Identity(
    PrivateKey privateKey, List<X509Certificate> chain, List<X509Certificate> trusted) {

  /**
   * Reads the {@code ssl-*} files, or else the self-signed certificate, which is made on first use.
   * Blocks.
   *
   * @throws StartupException naming the file and its fault
   */
  public static Identity load(Settings settings) {
    List<X509Certificate> trusted =
        settings.get(NodeKeys.SSL_CA).map(ca -> PemFile.read(ca).certificates()).orElse(List.of());
    Optional<Path> keyFile = settings.get(NodeKeys.SSL_PRIVATE_KEY);
    Optional<Path> certificateFile = settings.get(NodeKeys.SSL_PUBLIC_KEY);
    if (keyFile.isEmpty() && certificateFile.isEmpty()) {
      PemFile kept = SelfSigned.keptIn(settings.get(NodeKeys.STATE_FOLDER));
      return new Identity(kept.privateKey(), kept.certificates(), trusted);
    }
    Path keyPath = keyFile.orElseGet(certificateFile::get);
    Path certificatePath = certificateFile.orElse(keyPath);
    Identity identity =
        new Identity(
            PemFile.read(keyPath).privateKey(),
            PemFile.read(certificatePath).certificates(),
            trusted);
    if (!identity.keyMatchesCertificate()) {
      throw new StartupException(
          "the private key in "
              + keyPath
              + " does not belong to the first certificate in "
              + certificatePath);
    }
    return identity;
  }

  private boolean keyMatchesCertificate() {
    String algorithm =
        switch (privateKey.getAlgorithm()) {
          case "RSA" -> "SHA256withRSA";
          case "EC" -> "SHA256withECDSA";
          default -> privateKey.getAlgorithm();
        };
    try {
      Signature signature = Signature.getInstance(algorithm);
      signature.initSign(privateKey);
      byte[] signed = signature.sign();
      signature.initVerify(chain.get(0).getPublicKey());
      return signature.verify(signed);
    } catch (GeneralSecurityException e) {
      return false;
    }
  }

  @Override
  public String toString() {
    return chain.get(0).getSubjectX500Principal().getName();
  }
}
