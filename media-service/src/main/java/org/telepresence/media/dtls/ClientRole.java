package org.telepresence.media.dtls;

import java.io.IOException;
import java.util.Hashtable;
import java.util.stream.IntStream;
import org.bouncycastle.tls.CertificateRequest;
import org.bouncycastle.tls.DefaultTlsClient;
import org.bouncycastle.tls.ProtocolVersion;
import org.bouncycastle.tls.TlsAuthentication;
import org.bouncycastle.tls.TlsCredentials;
import org.bouncycastle.tls.TlsSRTPUtils;
import org.bouncycastle.tls.TlsServerCertificate;
import org.bouncycastle.tls.crypto.impl.bc.BcTlsCrypto;

/** Our side with {@code a=setup:active}. */
@SuppressWarnings("rawtypes") // Bouncy Castle's signatures have no type arguments.
final class ClientRole extends DefaultTlsClient implements TlsAuthentication {
  private final DtlsCertificate certificate;
  private final KeyAgreement agreement;

  ClientRole(DtlsCertificate certificate, KeyAgreement agreement) {
    super(new BcTlsCrypto());
    this.certificate = certificate;
    this.agreement = agreement;
  }

  @Override
  protected ProtocolVersion[] getSupportedVersions() {
    return ProtocolVersion.DTLSv12.only();
  }

  @Override
  protected int[] getSupportedCipherSuites() {
    return IntStream.concat(Ciphers.ecdsa(), Ciphers.rsa()).toArray();
  }

  @Override
  public int getHandshakeResendTimeMillis() {
    return Ciphers.RESEND_MS;
  }

  @Override
  public Hashtable getClientExtensions() throws IOException {
    Hashtable extensions = super.getClientExtensions();
    TlsSRTPUtils.addUseSRTPExtension(extensions, KeyAgreement.offer());
    return extensions;
  }

  @Override
  public void processServerExtensions(Hashtable extensions) throws IOException {
    super.processServerExtensions(extensions);
    agreement.choose(TlsSRTPUtils.getUseSRTPExtension(extensions));
  }

  @Override
  public TlsAuthentication getAuthentication() {
    return this;
  }

  @Override
  public void notifyServerCertificate(TlsServerCertificate server) throws IOException {
    agreement.verify(server.getCertificate());
  }

  @Override
  public TlsCredentials getClientCredentials(CertificateRequest request) throws IOException {
    return certificate.signer(context, request.getSupportedSignatureAlgorithms());
  }

  @Override
  public void notifyHandshakeComplete() throws IOException {
    super.notifyHandshakeComplete();
    agreement.export(context);
  }
}
