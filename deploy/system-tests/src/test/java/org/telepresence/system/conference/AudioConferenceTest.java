package org.telepresence.system.conference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.Color;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.telepresence.system.av.AudioCodec;
import org.telepresence.system.av.Recording;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.peers.Baresip;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Wait;
import org.telepresence.system.rtp.RtcpPacket;

class AudioConferenceTest {
  private static Product product;

  @BeforeAll
  static void start() {
    product = Product.configure().set("video-layout", "grid").start();
  }

  @AfterAll
  static void stop() {
    product.close();
  }

  @Test
  void eachHearsTheOthersButNotThemselfAndAnotherBridgeHearsNothing() {
    try (Phone outsider = Phone.named("outsider").call(product, "101");
        Trio trio = new Trio(product, "100")) {
      trio.assertEachHearsOnlyTheOthers();

      outsider.awaitSound("silence", heard -> heard.levelDb() < -60);
      Recording all = outsider.audio().heardSince(outsider.dialledNs());
      for (int tone : Trio.TONES) {
        assertThat(all.levelDb(tone)).isLessThan(-54);
      }
    }
  }

  @Test
  void mixesAnyPtimeOverUdpAndTcpAtTheLevelSent() {
    try (Phone brief =
            Phone.named("brief").audio(AudioCodec.PCMA).ptime(10).tone(500).call(product, "110");
        Phone wide =
            Phone.named("wide")
                .audio(AudioCodec.G722)
                .ptime(30)
                .tone(1300)
                .tcp()
                .call(product, "110");
        Phone slow =
            Phone.named("slow")
                .audio(AudioCodec.OPUS)
                .ptime(60)
                .tone(2100)
                .rtcpMux()
                .call(product, "110")) {
      brief.awaitSound("both at -14 dB", heard -> isAsSent(heard, 1300) && isAsSent(heard, 2100));
      wide.awaitSound("both at -14 dB", heard -> isAsSent(heard, 500) && isAsSent(heard, 2100));
      slow.awaitSound("both at -14 dB", heard -> isAsSent(heard, 500) && isAsSent(heard, 1300));
    }
  }

  @Test
  void widebandCallersHearEachOtherAboveTheTelephoneBand() {
    try (Phone g722 = Phone.named("g722").audio(AudioCodec.G722).tone(6000).call(product, "120");
        Phone opus = Phone.named("opus").audio(AudioCodec.OPUS).tone(5000).call(product, "120");
        Phone narrow = Phone.named("narrow").call(product, "120")) {
      g722.awaitTones(5000);
      opus.awaitTones(6000);
      // Where those tones would land if they folded over on the way down to 8 kHz.
      narrow.awaitNoTones(2000, 3000);
    }
  }

  @Test
  void aCallerWhoHangsUpLeavesTheMix() {
    try (Phone staying = Phone.named("staying").call(product, "130");
        Phone leaving = Phone.named("leaving").tone(900).call(product, "130")) {
      staying.awaitTones(900);
      assertThat(leaving.call().bye().status()).isEqualTo(200);
      staying.awaitNoTones(900);
    }
  }

  @Test
  void sendsReportsOnTheRtcpPortOrMultiplexed() {
    try (Phone apart = Phone.named("apart").call(product, "140");
        Phone muxed = Phone.named("muxed").rtcpMux().call(product, "140")) {
      assertThat(apart.call().remoteSdp().audio().has("rtcp-mux")).isFalse();
      assertThat(muxed.call().remoteSdp().audio().has("rtcp-mux")).isTrue();
      for (Phone phone : List.of(apart, muxed)) {
        RtcpPacket report =
            Wait.found(
                "a sender report with a report block",
                () ->
                    phone.audio().rtp().rtcp(RtcpPacket.Kind.SENDER_REPORT).stream()
                        .filter(each -> each.format() > 0)
                        .findFirst());
        assertThat(report.word(0)).isEqualTo(phone.audio().rtp().packets().get(0).ssrc());
        assertThat(report.word(6)).isEqualTo(phone.audio().rtp().ssrc());
      }
    }
  }

  @Test
  void baresipSeesAndHearsOverOpusAndVp8() {
    try (Phone phone =
            Phone.named("phone").tone(440).video(VideoCodec.H264, Color.RED).call(product, "150");
        Baresip baresip =
            Baresip.named("baresip").modules("opus", "vp8").tone(1100).video(Color.GREEN).start()) {
      baresip.call(product, "udp", "150");

      phone.awaitTones(1100);
      phone.awaitColors(Color.RED, Color.GREEN);
      baresip.awaitSound(
          "the phone alone", heard -> heard.hasTones(440) && heard.levelDb(1100) < -54);
      double aspect =
          baresip
              .awaitPicture("both", seen -> seen.shows(Color.RED, Color.GREEN))
              .circleAspect(Color.RED);
      assertThat(aspect).isCloseTo(1, within(0.1));
      assertThat(baresip.program().log()).contains("audio decoder: opus", "video decoder: VP8");

      baresip.command("hangup", "");
      phone.awaitNoTones(1100);
    }
  }

  private static boolean isAsSent(Recording heard, int hz) {
    return heard.duration().compareTo(Duration.ofMillis(200)) >= 0
        && Math.abs(heard.levelDb(hz) + 14) < 2;
  }
}
