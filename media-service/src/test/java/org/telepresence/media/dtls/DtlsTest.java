package org.telepresence.media.dtls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.bouncycastle.tls.CipherSuite;
import org.bouncycastle.tls.ExtensionType;
import org.bouncycastle.tls.NamedGroup;
import org.bouncycastle.tls.UseSRTPData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.telepresence.common.media.TransportPlan.Dtls;
import org.telepresence.media.rtp.Packet;

class DtlsTest {
  private static final int CHANGE_CIPHER_SPEC = 20;
  private static final int HANDSHAKE = 22;
  private static final int PATIENT_MS = 120_000;

  private final DtlsCertificate certificate = DtlsCertificate.generate();
  private final List<String> own = List.of(certificate.fingerprint());

  @Test
  void onlyTheStrongestDeclaredHashCounts() {
    byte[] encoded = {1, 2, 3};
    String weak = Fingerprints.of("sha-1", encoded);
    String strong = Fingerprints.of("sha-256", encoded);

    assertThat(Fingerprints.match(List.of(weak.toUpperCase(Locale.ROOT)), encoded)).isTrue();
    assertThat(Fingerprints.match(List.of(own.get(0), strong), encoded)).isTrue();
    assertThat(Fingerprints.match(List.of(own.get(0), weak), encoded)).isFalse();
    assertThat(Fingerprints.match(List.of(Fingerprints.of("md5", encoded)), encoded)).isFalse();
  }

  @Test
  void theServerRepeatsALostLastFlight() throws Exception {
    try (DtlsService service = new DtlsService(certificate, PATIENT_MS)) {
      List<DtlsAssociation> client = new ArrayList<>();
      AtomicBoolean lost = new AtomicBoolean();
      DtlsAssociation server =
          service.associate(
              new Dtls(false, own),
              "peer",
              packet -> {
                if (packet.u8(0) != CHANGE_CIPHER_SPEC || lost.getAndSet(true)) {
                  client.get(0).receive(packet);
                }
              });
      client.add(
          service.associate(
              new Dtls(true, own),
              "peer",
              packet -> {
                server.receive(packet);
                server.proceed();
              }));
      client.get(0).proceed();

      SrtpKeys keys = client.get(0).keys().get(60, TimeUnit.SECONDS);
      assertThat(lost).isTrue();
      assertThat(keys.local().key())
          .isEqualTo(server.keys().join().remote().key())
          .isNotEqualTo(keys.remote().key());
    }
  }

  @Test
  void onlySoManyDatagramsWaitForTheHandshake() {
    DtlsAssociation idle =
        new DtlsService(certificate, PATIENT_MS)
            .associate(new Dtls(false, own), "peer", packet -> {});

    assertThat(IntStream.range(0, 100).filter(i -> idle.receive(new Packet().padTo(20))))
        .hasSize(DatagramPipe.MAX_QUEUED);
  }

  @Test
  void onlySoManyBytesWaitForTheHandshake() {
    DtlsAssociation idle =
        new DtlsService(certificate, PATIENT_MS)
            .associate(new Dtls(false, own), "peer", packet -> {});

    assertThat(IntStream.range(0, 100).filter(i -> idle.receive(new Packet().padTo(16_000))))
        .hasSize(DatagramPipe.MAX_QUEUED_BYTES / 16_000);
  }

  @Test
  void aHandshakeBeyondTheLimitWaitsItsTurn() throws Exception {
    try (DtlsService service = new DtlsService(certificate, PATIENT_MS)) {
      List<DtlsAssociation> stalled = new ArrayList<>();
      for (int i = 0; i < HandshakeThreads.MAX + 1; i++) {
        stalled.add(service.associate(new Dtls(false, own), "source" + i, packet -> {}));
        stalled.get(i).receive(new Packet().padTo(20));
        stalled.get(i).proceed();
      }
      DtlsAssociation neverBegun = stalled.remove(HandshakeThreads.MAX);
      neverBegun.close();
      CompletableFuture<SrtpKeys> next = service.warmUp();

      // One thread for each of its two ends.
      stalled.subList(0, 2).forEach(DtlsAssociation::close);
      assertThat(next.get(60, TimeUnit.SECONDS).local().key()).hasSize(16);
      assertThat(stalled.subList(2, stalled.size())).noneMatch(each -> each.keys().isDone());
      assertThat(neverBegun.keys()).isNotDone();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStalledHandshakeGivesItsThreadBack(boolean client) {
    try (DtlsService service = new DtlsService(certificate, 50)) {
      DtlsAssociation stalled = service.associate(new Dtls(client, own), "peer", packet -> {});
      stalled.receive(new Packet().padTo(20));
      stalled.proceed();

      assertThatThrownBy(() -> stalled.keys().get(60, TimeUnit.SECONDS))
          .matches(failure -> DtlsAssociation.isTimeout(failure.getCause()));
    }
  }

  @Test
  void aClientWithoutSecureRenegotiationIsAnswered() throws Exception {
    assertThat(answerTo(clientHello(0))).isEqualTo(HANDSHAKE);
  }

  @Test
  void anOverlongMessageIsNotTaken() throws Exception {
    assertThat(answerTo(clientHello(Ciphers.MAX_MESSAGE_BYTES - 200))).isEqualTo(HANDSHAKE);
    assertThat(answerTo(clientHello(Ciphers.MAX_MESSAGE_BYTES))).isNotEqualTo(HANDSHAKE);
  }

  @Test
  void aServerMustNameOneProfileAndNoKeyIdentifier() throws IOException {
    KeyAgreement agreement = new KeyAgreement(own);
    agreement.accept(new UseSRTPData(new int[] {1}, new byte[0]));

    for (UseSRTPData wrong :
        List.of(KeyAgreement.offer(), new UseSRTPData(new int[] {1}, new byte[1]))) {
      assertThatThrownBy(() -> agreement.accept(wrong)).hasMessageContaining("use_srtp");
    }
  }

  /** The content type of a server's first record, or 0 if it gives up without one. */
  private int answerTo(Packet hello) throws Exception {
    try (DtlsService service = new DtlsService(certificate, 500)) {
      CompletableFuture<Integer> answer = new CompletableFuture<>();
      DtlsAssociation server =
          service.associate(new Dtls(false, own), "peer", packet -> answer.complete(packet.u8(0)));
      server.whenDone((keys, fault) -> answer.complete(0));
      server.receive(hello);
      server.proceed();
      return answer.get(60, TimeUnit.SECONDS);
    }
  }

  /** One cipher suite and the least extensions that go with it, then padding (RFC 7685). */
  private static Packet clientHello(int paddingBytes) {
    Packet extensions = new Packet();
    extensions.put16(ExtensionType.supported_groups).put16(4).put16(2).put16(NamedGroup.secp256r1);
    extensions.put16(ExtensionType.signature_algorithms).put16(4).put16(2).put16(0x0403);
    extensions.put16(ExtensionType.use_srtp).put16(5).put16(2).put16(1).put8(0);
    extensions.put16(ExtensionType.padding).put16(paddingBytes);
    extensions.padTo(extensions.getLength() + paddingBytes);
    // The version, then zeros for the random bytes, the session and the cookie.
    Packet body = new Packet().put16(0xfefd).padTo(36);
    body.put16(2).put16(CipherSuite.TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256).put8(1).put8(0);
    int length = body.put16(extensions.getLength()).put(extensions).getLength();
    Packet record = new Packet().put8(HANDSHAKE).put16(0xfefd).padTo(11).put16(12 + length);
    return record.put32(1 << 24 | length).put32(0).put32(length).put(body);
  }
}
