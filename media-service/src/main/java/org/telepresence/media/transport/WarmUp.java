package org.telepresence.media.transport;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.media.dtls.DtlsService;
import org.telepresence.media.ice.Ice4j;
import org.telepresence.media.srtp.SrtpCiphers;

/**
 * Loads ICE, SRTP and DTLS on a thread of its own, just after start-up. That takes seconds, which
 * neither start-up nor a network thread should spend.
 */
final class WarmUp {
  private static final Logger LOG = LoggerFactory.getLogger(WarmUp.class);
  private static final long DELAY_MS = 1000;

  private final DtlsService dtls;
  private final AtomicBoolean started = new AtomicBoolean();
  private final CompletableFuture<Void> loaded = new CompletableFuture<>();

  WarmUp(DtlsService dtls) {
    this.dtls = dtls;
    CompletableFuture.delayedExecutor(DELAY_MS, TimeUnit.MILLISECONDS).execute(this::start);
  }

  /** Starts at once if it has not yet. Completes when the network threads will not be held up. */
  CompletableFuture<Void> now() {
    start();
    return loaded;
  }

  void cancel() {
    started.set(true);
  }

  private void start() {
    if (!started.getAndSet(true)) {
      Thread thread = new Thread(this::load, "media-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private void load() {
    try {
      SrtpCiphers.warmUp();
      Ice4j.warmUp();
      loaded.complete(null);
      dtls.warmUp().join();
    } catch (RuntimeException e) {
      LOG.debug("Warming up was cut short", e);
    } finally {
      loaded.complete(null);
    }
  }
}
