package org.telepresence.common.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.eventbus.EventBusOptions;
import io.vertx.core.http.ClientAuth;
import io.vertx.core.net.JksOptions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.spec.EdECPrivateKeySpec;
import java.security.spec.NamedParameterSpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Set;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import org.bouncycastle.crypto.params.Ed25519PrivateKeyParameters;
import org.bouncycastle.crypto.util.SubjectPublicKeyInfoFactory;
import org.telepresence.common.tls.SelfSigned;

/**
 * Turns {@code cluster-secret} into the bus's TLS identity. Every node derives the same Ed25519 key
 * and trusts that key alone, so both ends of a connection prove that they hold the secret.
 */
final class ClusterSecret {
  private static final byte[] SALT = "telepresence cluster 1".getBytes(UTF_8);
  private static final int ITERATIONS = 50_000;
  private static final int SEED_BYTES = 32;

  /** The format needs one; the store never leaves memory. */
  private static final String STORE_PASSWORD = "in-memory";

  private final byte[] derived;

  ClusterSecret(String secret) {
    try {
      derived =
          SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
              .generateSecret(new PBEKeySpec(secret.toCharArray(), SALT, ITERATIONS, 320))
              .getEncoded();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("cannot derive the cluster key", e);
    }
  }

  /** Keeps a node with another secret out of Hazelcast. It travels in the clear: it is no key. */
  String clusterName() {
    return "telepresence-" + HexFormat.of().formatHex(derived, SEED_BYTES, derived.length);
  }

  EventBusOptions secure(EventBusOptions options) {
    try {
      KeyPair keys = keyPair();
      Certificate[] chain = {SelfSigned.certificate(keys, "Ed25519")};
      KeyStore store = KeyStore.getInstance("JKS");
      store.load(null, null);
      store.setKeyEntry("bus", keys.getPrivate(), STORE_PASSWORD.toCharArray(), chain);
      // The bus copies its options through JSON, which keeps a store only in this form.
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      store.store(bytes, STORE_PASSWORD.toCharArray());
      JksOptions own =
          new JksOptions().setValue(Buffer.buffer(bytes.toByteArray())).setPassword(STORE_PASSWORD);
      return options
          .setSsl(true)
          .setEnabledSecureTransportProtocols(Set.of("TLSv1.3"))
          .setKeyCertOptions(own)
          .setTrustOptions(own)
          .setTrustAll(false)
          .setClientAuth(ClientAuth.REQUIRED);
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalStateException("cannot set up TLS for the bus", e);
    }
  }

  private KeyPair keyPair() throws GeneralSecurityException, IOException {
    byte[] seed = Arrays.copyOf(derived, SEED_BYTES);
    // The JDK cannot compute the public half from a seed.
    byte[] publicKey =
        SubjectPublicKeyInfoFactory.createSubjectPublicKeyInfo(
                new Ed25519PrivateKeyParameters(seed).generatePublicKey())
            .getEncoded();
    KeyFactory factory = KeyFactory.getInstance("Ed25519");
    return new KeyPair(
        factory.generatePublic(new X509EncodedKeySpec(publicKey)),
        factory.generatePrivate(new EdECPrivateKeySpec(NamedParameterSpec.ED25519, seed)));
  }
}
