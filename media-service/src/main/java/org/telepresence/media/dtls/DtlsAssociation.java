package org.telepresence.media.dtls;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.bouncycastle.tls.DTLSClientProtocol;
import org.bouncycastle.tls.DTLSServerProtocol;
import org.bouncycastle.tls.DTLSTransport;
import org.bouncycastle.tls.TlsTimeoutException;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.TransportPlan;
import org.telepresence.media.rtp.Packet;

/** One handshake with one peer. It fails with a {@link TlsTimeoutException} if the peer stalls. */
public final class DtlsAssociation implements AutoCloseable {
  private static final int HANDSHAKE_RECORD = 22;
  private static final int CLIENT_HELLO = 1;
  private static final int MAJOR_VERSION = 0xfe;
  private static final int RECORD_HEADER_BYTES = 13;

  private final DtlsCertificate certificate;
  private final TransportPlan.Dtls plan;
  private final int timeoutMs;
  private final DatagramPipe pipe;
  private final Function<Runnable, HandshakeThreads.Turn> threads;
  private final CompletableFuture<SrtpKeys> keys = new CompletableFuture<>();
  private HandshakeThreads.@Nullable Turn turn;
  private boolean heardFromPeer;
  private volatile @Nullable DTLSTransport established;

  DtlsAssociation(
      DtlsCertificate certificate,
      TransportPlan.Dtls plan,
      int timeoutMs,
      Consumer<Packet> out,
      Function<Runnable, HandshakeThreads.Turn> threads) {
    this.threads = threads;
    this.timeoutMs = timeoutMs;
    this.certificate = certificate;
    this.plan = plan;
    pipe = new DatagramPipe(out);
  }

  /** Whether it starts with a whole record (RFC 6347 section 4.1). */
  public static boolean isRecord(Packet packet) {
    return packet.getLength() >= RECORD_HEADER_BYTES
        && packet.u8(1) == MAJOR_VERSION
        && RECORD_HEADER_BYTES + packet.u16(RECORD_HEADER_BYTES - 2) <= packet.getLength();
  }

  /** Whether that fault says nothing worse of the peer than that it is silent. */
  public static boolean isTimeout(@Nullable Throwable fault) {
    return fault instanceof TlsTimeoutException;
  }

  public static boolean isClientHello(Packet packet) {
    return packet.getLength() > RECORD_HEADER_BYTES
        && packet.u8(0) == HANDSHAKE_RECORD
        && packet.u16(3) == 0
        && packet.u8(RECORD_HEADER_BYTES) == CLIENT_HELLO;
  }

  /** Completes, on the handshake's thread, when the peer has proved its fingerprint. */
  public CompletableFuture<SrtpKeys> keys() {
    return keys;
  }

  /** Calls back, on the handshake's thread, with either the keys or the fault. */
  public void whenDone(BiConsumer<@Nullable SrtpKeys, @Nullable Throwable> action) {
    var unused = keys.whenComplete(action);
  }

  /**
   * Call whenever datagrams can reach the peer. As server it takes no thread until one has come.
   */
  public void proceed() {
    if (turn == null && (plan.client() || heardFromPeer)) {
      turn = threads.apply(this::shakeHands);
    }
  }

  /** Never blocks. False if too many datagrams are waiting. */
  public boolean receive(Packet packet) {
    heardFromPeer = true;
    boolean queued = pipe.offer(packet.toArray());
    DTLSTransport transport = established;
    if (transport != null) {
      // Reading makes the library send its last flight again if the peer has missed it.
      try {
        transport.receive(new byte[packet.getLength() + 1], 0, packet.getLength() + 1, 1000);
      } catch (InterruptedIOException drained) {
        return queued;
      } catch (IOException closedByPeer) {
        // The keys stay good: it is signaling that ends a call.
        established = null;
      }
    }
    return queued;
  }

  /** Sends no alert, which would close a browser's transport while it moves to another node. */
  @Override
  public void close() {
    pipe.close();
    if (turn != null) {
      turn.withdraw();
    }
  }

  private void shakeHands() {
    KeyAgreement agreement = new KeyAgreement(plan.fingerprints());
    try {
      DTLSTransport transport =
          plan.client()
              ? new DTLSClientProtocol()
                  .connect(new ClientRole(certificate, agreement, timeoutMs), pipe)
              : new DTLSServerProtocol()
                  .accept(new ServerRole(certificate, agreement, timeoutMs), pipe);
      pipe.stopWaiting();
      established = transport;
      keys.complete(agreement.keys());
    } catch (IOException | RuntimeException e) {
      keys.completeExceptionally(e);
    }
  }
}
