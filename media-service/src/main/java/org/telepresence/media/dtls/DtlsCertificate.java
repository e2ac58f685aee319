package org.telepresence.media.dtls;

import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.SecureRandom;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Vector;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.crypto.util.PrivateKeyFactory;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.tls.Certificate;
import org.bouncycastle.tls.SignatureAlgorithm;
import org.bouncycastle.tls.TlsContext;
import org.bouncycastle.tls.TlsCredentialedSigner;
import org.bouncycastle.tls.TlsUtils;
import org.bouncycastle.tls.crypto.TlsCertificate;
import org.bouncycastle.tls.crypto.TlsCryptoParameters;
import org.bouncycastle.tls.crypto.impl.bc.BcDefaultTlsCredentialedSigner;
import org.bouncycastle.tls.crypto.impl.bc.BcTlsCrypto;
import org.telepresence.common.config.NodeKeys;
import org.telepresence.common.config.Settings;
import org.telepresence.common.tls.Identity;

/** The certificate that this process shows in DTLS. Peers trust it by its fingerprint alone. */
public final class DtlsCertificate {
  private final PrivateKey key;
  private final byte[] encoded;
  private final String fingerprint;

  private DtlsCertificate(PrivateKey key, byte[] encoded) {
    this.key = key;
    this.encoded = encoded;
    fingerprint = Fingerprints.of("sha-256", encoded);
  }

  /**
   * The node's certificate; in a cluster, a new one. A browser that is moved to another node starts
   * a new handshake only if the fingerprint changes, so no two nodes may share one. Blocks.
   */
  public static DtlsCertificate load(Settings settings) {
    if (settings.get(NodeKeys.CLUSTER_SECRET).isPresent()) {
      return generate();
    }
    Identity identity = Identity.load(settings);
    if (!List.of("RSA", "EC", "ECDSA").contains(identity.privateKey().getAlgorithm())) {
      return generate();
    }
    try {
      return new DtlsCertificate(identity.privateKey(), identity.chain().get(0).getEncoded());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("cannot encode the certificate", e);
    }
  }

  /** A self-signed P-256 certificate. */
  public static DtlsCertificate generate() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(new ECGenParameterSpec("secp256r1"));
      KeyPair pair = generator.generateKeyPair();
      X500Name name = new X500Name("CN=Telepresence");
      Instant now = Instant.now();
      byte[] encoded =
          new JcaX509v3CertificateBuilder(
                  name,
                  new BigInteger(63, new SecureRandom()).add(BigInteger.ONE),
                  Date.from(now.minus(Duration.ofDays(1))),
                  Date.from(now.plus(Duration.ofDays(3650))),
                  name,
                  pair.getPublic())
              .build(new JcaContentSignerBuilder("SHA256withECDSA").build(pair.getPrivate()))
              .getEncoded();
      return new DtlsCertificate(pair.getPrivate(), encoded);
    } catch (GeneralSecurityException | OperatorCreationException | IOException e) {
      throw new IllegalStateException("cannot make a DTLS certificate", e);
    }
  }

  /** As in {@code a=fingerprint}. */
  public String fingerprint() {
    return fingerprint;
  }

  boolean isRsa() {
    return key.getAlgorithm().equals("RSA");
  }

  TlsCredentialedSigner signer(TlsContext context, Vector<?> peerAlgorithms) throws IOException {
    BcTlsCrypto crypto = (BcTlsCrypto) context.getCrypto();
    return new BcDefaultTlsCredentialedSigner(
        new TlsCryptoParameters(context),
        crypto,
        PrivateKeyFactory.createKey(key.getEncoded()),
        new Certificate(new TlsCertificate[] {crypto.createCertificate(encoded)}),
        TlsUtils.chooseSignatureAndHashAlgorithm(
            context, peerAlgorithms, isRsa() ? SignatureAlgorithm.rsa : SignatureAlgorithm.ecdsa));
  }
}
