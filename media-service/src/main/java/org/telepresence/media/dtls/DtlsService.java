package org.telepresence.media.dtls;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.telepresence.common.media.TransportPlan;

/** The node's certificate, and the threads that handshakes borrow: the library's calls block. */
public final class DtlsService implements AutoCloseable {
  private static final int MAX_HANDSHAKES = 256;

  private final DtlsCertificate certificate;
  private final ThreadPoolExecutor threads =
      new ThreadPoolExecutor(
          MAX_HANDSHAKES,
          MAX_HANDSHAKES,
          100,
          TimeUnit.MILLISECONDS,
          new LinkedBlockingQueue<>(),
          task -> {
            Thread thread = new Thread(task, "dtls-handshake");
            thread.setDaemon(true);
            return thread;
          });

  public DtlsService(DtlsCertificate certificate) {
    this.certificate = certificate;
    threads.allowCoreThreadTimeOut(true);
  }

  public DtlsCertificate certificate() {
    return certificate;
  }

  public Executor threads() {
    return threads;
  }

  /** Shakes hands with itself in memory, so that the first caller does not wait for the classes. */
  public CompletableFuture<SrtpKeys> warmUp() {
    List<String> own = List.of(certificate.fingerprint());
    CompletableFuture<DtlsAssociation> other = new CompletableFuture<>();
    DtlsAssociation server =
        new DtlsAssociation(
            certificate,
            new TransportPlan.Dtls(false, own),
            packet -> other.join().receive(packet));
    DtlsAssociation client =
        new DtlsAssociation(
            certificate,
            new TransportPlan.Dtls(true, own),
            packet -> {
              server.receive(packet);
              server.proceed(threads);
            });
    other.complete(client);
    client.proceed(threads);
    return client
        .keys()
        .orTimeout(1, TimeUnit.MINUTES)
        .whenComplete(
            (keys, failure) -> {
              client.close();
              server.close();
            });
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
