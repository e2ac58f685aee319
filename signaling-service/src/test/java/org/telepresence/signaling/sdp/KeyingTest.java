package org.telepresence.signaling.sdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.telepresence.common.media.TransportPlan;
import org.telepresence.signaling.seat.Rejection;

class KeyingTest {
  private static final String CRYPTO = "a=crypto:5 AES_CM_128_HMAC_SHA1_80 inline:" + Sdps.KEY;

  @ParameterizedTest
  @CsvSource({
    "optional, both, RTP/AVP, , plain",
    "optional, both, RTP/AVP, crypto, sdes",
    "optional, both, RTP/AVP, crypto fingerprint, sdes",
    "optional, dtls, RTP/AVP, crypto fingerprint, dtls",
    "optional, dtls, RTP/AVP, crypto, plain",
    "optional, both, UDP/TLS/RTP/SAVP, crypto fingerprint, dtls",
    "optional, both, RTP/SAVP, , refused",
    "optional, sdes, UDP/TLS/RTP/SAVPF, fingerprint, refused",
    "none, both, RTP/AVP, crypto fingerprint, plain",
    "none, both, RTP/SAVP, crypto, refused",
    "mandatory, both, RTP/AVP, , refused",
    "mandatory, both, RTP/AVP, crypto, sdes"
  })
  void theSettingsDecideTheAnswer(
      String mode, String type, String protocol, String offered, String outcome) {
    Party party = new Party(Map.of("srtp-mode", mode, "srtp-type", type));
    String offer =
        Sdps.of(
            "m=audio 4000 " + protocol + " 0",
            String.valueOf(offered).contains("crypto") ? CRYPTO : "",
            String.valueOf(offered).contains("fingerprint") ? Sdps.FINGERPRINT : "");
    if (outcome.equals("refused")) {
      assertThatThrownBy(() -> party.answer(offer))
          .isInstanceOfSatisfying(Rejection.class, r -> assertThat(r.status()).isEqualTo(488));
      return;
    }
    String answer = party.answer(offer);
    assertThat(answer.contains("a=crypto:5 ")).isEqualTo(outcome.equals("sdes"));
    assertThat(party.transport().sdes() != null).isEqualTo(outcome.equals("sdes"));
    assertThat(answer.contains("a=fingerprint")).isEqualTo(outcome.equals("dtls"));
    assertThat(party.transport().dtls() != null).isEqualTo(outcome.equals("dtls"));
  }

  @ParameterizedTest
  @CsvSource({
    "none, both, RTP/AVP, 0, false",
    "optional, both, RTP/AVP, 2, true",
    "optional, sdes, RTP/AVP, 2, false",
    "optional, dtls, RTP/AVP, 0, true",
    "mandatory, both, RTP/SAVP, 2, false",
    "mandatory, dtls, UDP/TLS/RTP/SAVP, 0, true"
  })
  void theSettingsDecideTheOffer(
      String mode, String type, String protocol, int cryptoLines, boolean fingerprint) {
    String offer =
        new Party(Map.of("srtp-mode", mode, "srtp-type", type, "codecs", "pcmu")).offer(false);
    assertThat(offer).contains("m=audio 30000 " + protocol + " ");
    assertThat(offer.lines().filter(line -> line.startsWith("a=crypto"))).hasSize(cryptoLines);
    assertThat(offer.contains("a=fingerprint")).isEqualTo(fingerprint);
  }

  @ParameterizedTest
  @CsvSource({"active,passive", "passive,active", "actpass,passive"})
  void dtlsTakesTheOtherRole(String theirs, String ours) {
    Party party = new Party();
    String offer =
        Sdps.of("m=audio 4000 UDP/TLS/RTP/SAVP 0", Sdps.FINGERPRINT, "a=setup:" + theirs);
    assertThat(party.answer(offer)).contains("a=setup:" + ours);
    assertThat(party.transport().dtls().client()).isEqualTo(ours.equals("active"));
  }

  @Test
  void cryptoLinesThatCannotBeHonouredAreSkipped() {
    Party party = new Party();
    String answer =
        party.answer(
            Sdps.of(
                "m=audio 4000 RTP/SAVP 0",
                "a=crypto:1 F8_128_HMAC_SHA1_80 inline:" + Sdps.KEY,
                "a=crypto:2 AES_CM_128_HMAC_SHA1_80 inline:" + Sdps.KEY + "|2^20|1:4",
                "a=crypto:3 AES_CM_128_HMAC_SHA1_80 inline:" + Sdps.KEY + " UNENCRYPTED_SRTP",
                "a=crypto:4 AEAD_AES_256_GCM inline:" + Sdps.KEY,
                "a=crypto:5 AES_CM_128_HMAC_SHA1_32 inline:" + Sdps.KEY + "|2^31"));
    assertThat(answer).contains("a=crypto:5 AES_CM_128_HMAC_SHA1_32").doesNotContain(Sdps.KEY);
    assertThat(party.transport().sdes().remoteKey()).isEqualTo(Sdps.KEY);
  }

  @Test
  void ourKeySurvivesHoldAndAMoveButTheSsrcDoesNot() {
    Party party = new Party();
    String offer = Sdps.of("m=audio 4000 RTP/SAVP 0", CRYPTO);
    party.answer(offer);
    TransportPlan.Sdes first = party.transport().sdes();
    party.answer(offer + "a=sendonly\r\n");
    assertThat(party.transport().sdes()).isEqualTo(first);
    int ssrc = party.audio().sources().localSsrc();
    assertThat(party.propose(party.negotiator::move))
        .contains("a=crypto:5 ", first.localKey())
        .doesNotContain("a=ssrc:" + ssrc);
  }

  @Test
  void anAnswerCannotTurnEncryptionOff() {
    Party mandatory = new Party(Map.of("srtp-mode", "mandatory"));
    mandatory.offer(false);
    assertThatThrownBy(() -> mandatory.takeAnswer(Sdps.PCMU)).isInstanceOf(Rejection.class);

    Party optional = new Party();
    optional.answer(Sdps.PCMU + CRYPTO);
    optional.propose(optional.negotiator::move);
    assertThatThrownBy(() -> optional.takeAnswer(Sdps.PCMU)).isInstanceOf(Rejection.class);
  }
}
