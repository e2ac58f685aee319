package org.telepresence.media.dtls;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.telepresence.common.media.TransportPlan;
import org.telepresence.media.rtp.Packet;

/** The node's certificate, and the threads that handshakes borrow. */
public final class DtlsService implements AutoCloseable {
  private static final String OWN_SOURCE = "";

  private final DtlsCertificate certificate;
  private final int timeoutMs;
  private final HandshakeThreads threads = new HandshakeThreads();

  /** A handshake gives its thread back after {@code timeoutMs} at the latest. */
  public DtlsService(DtlsCertificate certificate, int timeoutMs) {
    this.timeoutMs = timeoutMs;
    this.certificate = certificate;
  }

  public DtlsCertificate certificate() {
    return certificate;
  }

  /** {@code out} is called on any thread. */
  public DtlsAssociation associate(TransportPlan.Dtls plan, String source, Consumer<Packet> out) {
    return new DtlsAssociation(
        certificate, plan, timeoutMs, out, handshake -> threads.add(source, handshake));
  }

  /**
   * Shakes hands in memory with a peer whose certificate is like a browser's, so that the first
   * caller does not wait for the classes. Making that certificate blocks.
   */
  public CompletableFuture<SrtpKeys> warmUp() {
    DtlsCertificate browsers = DtlsCertificate.generate();
    CompletableFuture<DtlsAssociation> other = new CompletableFuture<>();
    DtlsAssociation server =
        new DtlsAssociation(
            browsers,
            new TransportPlan.Dtls(false, List.of(certificate.fingerprint())),
            timeoutMs,
            packet -> other.join().receive(packet),
            handshake -> threads.add(OWN_SOURCE, handshake));
    DtlsAssociation client =
        associate(
            new TransportPlan.Dtls(true, List.of(browsers.fingerprint())),
            OWN_SOURCE,
            packet -> {
              server.receive(packet);
              server.proceed();
            });
    other.complete(client);
    client.proceed();
    return client
        .keys()
        .whenComplete(
            (keys, failure) -> {
              client.close();
              server.close();
            });
  }

  @Override
  public void close() {
    threads.close();
  }
}
