package org.telepresence.media.transport;

import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.TransportPlan;
import org.telepresence.media.dtls.DtlsAssociation;
import org.telepresence.media.dtls.DtlsService;
import org.telepresence.media.dtls.SrtpKeys;
import org.telepresence.media.rtp.Drop;
import org.telepresence.media.rtp.Packet;
import org.telepresence.media.srtp.MasterKey;
import org.telepresence.media.srtp.SrtpReceiver;
import org.telepresence.media.srtp.SrtpSender;

/** How one port's packets are secured: not at all, or by SRTP with keys from SDES or DTLS. */
final class Protection {
  private final DtlsService service;
  private final String source;
  private final Executor leg;
  private final Consumer<Packet> toPeer;

  /** Nothing leaves in the clear unless this says so; it is cleared before any key changes. */
  private volatile boolean plain;

  private volatile @Nullable SrtpSender sender;
  private @Nullable SrtpReceiver receiver;
  private TransportPlan.@Nullable Dtls dtls;
  private @Nullable DtlsAssociation association;
  private int negotiation;
  private int negotiationAtKeys;
  private @Nullable String failure;

  /** {@code leg} runs a task on the leg's thread, and then polls. */
  Protection(DtlsService service, String source, Executor leg, Consumer<Packet> toPeer) {
    this.service = service;
    this.source = source;
    this.leg = leg;
    this.toPeer = toPeer;
  }

  void apply(TransportPlan plan) {
    TransportPlan.Sdes sdes = plan.sdes();
    plain = sdes == null && plan.dtls() == null;
    negotiation = plan.negotiation();
    if (plan.dtls() != null && plan.dtls().equals(dtls)) {
      return;
    }
    close();
    dtls = plan.dtls();
    if (sdes != null) {
      use(
          new SrtpKeys(
              MasterKey.ofInline(sdes.suite(), sdes.localKey()),
              MasterKey.ofInline(sdes.suite(), sdes.remoteKey())));
    } else {
      sender = null;
      receiver = null;
      associate();
    }
  }

  /** Whether packets can be sent. Any thread may call. */
  boolean isReady() {
    return plain || sender != null;
  }

  /** Why the handshake failed, or null. */
  @Nullable String failure() {
    return failure;
  }

  /** Call whenever datagrams can reach the peer. */
  void proceed() {
    if (association != null) {
      association.proceed();
    }
  }

  /** Returns why the datagram was dropped, or null. */
  @Nullable Drop onDtls(Packet packet) {
    if (!DtlsAssociation.isRecord(packet)) {
      return Drop.UNKNOWN_PROTOCOL;
    }
    if (sender != null
        && negotiation != negotiationAtKeys
        && DtlsAssociation.isClientHello(packet)) {
      // RFC 8842 section 5.1: after a new offer the peer may start afresh with the same
      // certificate.
      negotiationAtKeys = negotiation;
      close();
      associate();
    }
    if (association == null) {
      return Drop.UNKNOWN_PROTOCOL;
    }
    return association.receive(packet) ? null : Drop.DTLS_OVERFLOW;
  }

  /** Decrypts in place. Returns why the packet was dropped, or null. */
  @Nullable Drop unprotect(Packet packet, boolean rtcp, long nowNs) {
    if (receiver == null) {
      return plain ? null : Drop.NOT_READY;
    }
    return rtcp ? receiver.unprotectRtcp(packet, nowNs) : receiver.unprotectRtp(packet, nowNs);
  }

  /** Encrypts in place. False if the packet must not be sent. Any thread may call. */
  boolean protect(Packet packet, boolean rtcp) {
    SrtpSender current = sender;
    if (current == null) {
      return plain;
    }
    return rtcp ? current.protectRtcp(packet) : current.protectRtp(packet);
  }

  void close() {
    if (association != null) {
      association.close();
      association = null;
    }
  }

  private void associate() {
    if (dtls == null) {
      return;
    }
    DtlsAssociation started = service.associate(dtls, source, toPeer);
    association = started;
    started.whenDone((keys, fault) -> leg.execute(() -> onHandshake(started, keys, fault)));
  }

  private void onHandshake(
      DtlsAssociation done, @Nullable SrtpKeys keys, @Nullable Throwable fault) {
    if (!done.equals(association)) {
      return;
    }
    if (keys != null) {
      negotiationAtKeys = negotiation;
      use(keys);
    } else if (!DtlsAssociation.isTimeout(fault)) {
      // Silence is for the transport to judge: a call goes on without its video port.
      failure = "DTLS failed: " + (fault == null ? "" : fault.getMessage());
    }
  }

  /** A direction whose key is unchanged keeps its rollover counters and replay window. */
  private void use(SrtpKeys keys) {
    if (receiver == null || !receiver.uses(keys.remote())) {
      receiver = new SrtpReceiver(keys.remote());
    }
    SrtpSender current = sender;
    if (current == null || !current.uses(keys.local())) {
      sender = new SrtpSender(keys.local());
    }
  }
}
