package org.telepresence.media.dtls;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.telepresence.common.media.TransportPlan.Dtls;
import org.telepresence.media.rtp.Packet;

class DtlsTest {
  private static final int CHANGE_CIPHER_SPEC = 20;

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
    try (DtlsService service = new DtlsService(certificate)) {
      List<DtlsAssociation> client = new ArrayList<>();
      AtomicBoolean lost = new AtomicBoolean();
      DtlsAssociation server =
          new DtlsAssociation(
              certificate,
              new Dtls(false, own),
              packet -> {
                if (packet.u8(0) != CHANGE_CIPHER_SPEC || lost.getAndSet(true)) {
                  client.get(0).receive(packet);
                }
              });
      client.add(
          new DtlsAssociation(
              certificate,
              new Dtls(true, own),
              packet -> {
                server.receive(packet);
                server.proceed(service.threads());
              }));
      client.get(0).proceed(service.threads());

      SrtpKeys keys = client.get(0).keys().get(60, TimeUnit.SECONDS);
      assertThat(lost).isTrue();
      assertThat(keys.local().key())
          .isEqualTo(server.keys().join().remote().key())
          .isNotEqualTo(keys.remote().key());
    }
  }

  @Test
  void onlySoManyDatagramsWaitForTheHandshake() {
    DtlsAssociation idle = new DtlsAssociation(certificate, new Dtls(false, own), packet -> {});

    assertThat(IntStream.range(0, 100).filter(i -> idle.receive(new Packet().padTo(20))))
        .hasSize(DatagramPipe.MAX_QUEUED);
  }
}
