package org.telepresence.common.tls;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.MessageDigest;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes self-signed certificates, and keeps the node's own so that clients can go on trusting it.
 */
public final class SelfSigned {
  private static final Logger LOG = LoggerFactory.getLogger(SelfSigned.class);
  // Fixed dates suit phones whose clock is unset, and make equal keys give equal certificates.
  private static final Instant NOT_BEFORE = Instant.parse("2000-01-01T00:00:00Z");
  private static final Instant NOT_AFTER = Instant.parse("2099-12-31T00:00:00Z");

  private SelfSigned() {}

  /** A certificate for localhost, signed with the given JCA signature algorithm. */
  public static X509Certificate certificate(KeyPair keys, String algorithm) {
    X500Name name = new X500Name("CN=Telepresence");
    GeneralName[] hosts = {
      new GeneralName(GeneralName.dNSName, "localhost"),
      new GeneralName(GeneralName.iPAddress, "127.0.0.1"),
      new GeneralName(GeneralName.iPAddress, "::1")
    };
    try {
      // Firefox refuses two certificates with one issuer and serial, so it follows from the key.
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(keys.getPublic().getEncoded());
      BigInteger serial = new BigInteger(1, digest, 0, 16);
      return PemFile.convert(
          new JcaX509v3CertificateBuilder(
                  name, serial, Date.from(NOT_BEFORE), Date.from(NOT_AFTER), name, keys.getPublic())
              .addExtension(Extension.subjectAlternativeName, false, new GeneralNames(hosts))
              .build(new JcaContentSignerBuilder(algorithm).build(keys.getPrivate())));
    } catch (IOException | GeneralSecurityException | OperatorCreationException e) {
      throw new IllegalStateException("cannot make a certificate", e);
    }
  }

  static synchronized PemFile keptIn(Path folder) {
    Path file = folder.resolve("self-signed.pem");
    if (!Files.exists(file)) {
      String pem = generate();
      try {
        store(file, pem);
      } catch (IOException e) {
        LOG.warn("Cannot keep the self-signed certificate in {}: {}", file, e.toString());
        return PemFile.parse(file, pem);
      }
    }
    return PemFile.read(file);
  }

  /** RSA, because older desk phones have no elliptic curves. */
  private static String generate() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
      generator.initialize(2048);
      KeyPair keys = generator.generateKeyPair();
      return pem("PRIVATE KEY", keys.getPrivate().getEncoded())
          + pem("CERTIFICATE", certificate(keys, "SHA256withRSA").getEncoded());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("cannot make a key", e);
    }
  }

  /** A temporary file is private to its owner, and linking it never replaces a file. */
  private static void store(Path file, String pem) throws IOException {
    Path folder = Files.createDirectories(file.toAbsolutePath().resolveSibling("."));
    Path temporary = Files.createTempFile(folder, "self-signed", ".tmp");
    try {
      Files.writeString(temporary, pem, US_ASCII);
      Files.createLink(file, temporary);
    } catch (FileAlreadyExistsException e) {
      LOG.debug("Another node made {} first", file);
    } finally {
      Files.delete(temporary);
    }
  }

  private static String pem(String label, byte[] der) {
    String body = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
    return "-----BEGIN " + label + "-----\n" + body + "\n-----END " + label + "-----\n";
  }
}
