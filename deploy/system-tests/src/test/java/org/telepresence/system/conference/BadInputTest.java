package org.telepresence.system.conference;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.telepresence.system.agent.Call;
import org.telepresence.system.agent.Sdp;
import org.telepresence.system.agent.UserAgent;
import org.telepresence.system.av.AudioCodec;
import org.telepresence.system.av.Sound;
import org.telepresence.system.av.TestCard;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Setup;
import org.telepresence.system.process.Wait;
import org.telepresence.system.rtp.RtpPacket;
import org.telepresence.system.rtp.RtpSession;
import org.telepresence.system.wire.Damage;
import org.telepresence.system.wire.UdpSocket;

class BadInputTest {
  private static final int RTP_PORTS = 16;
  private static Product product;

  @BeforeAll
  static void start() {
    product =
        Product.configure()
            .set("video-layout", "grid")
            .set("rtp-timeout", 3)
            .rtpPorts(RTP_PORTS)
            .start();
  }

  @AfterAll
  static void stop() {
    product.close();
  }

  @Test
  void aMalformedMessageGets400OrIsDroppedAndCounted() {
    try (UserAgent agent = UserAgent.udp(product.port("udp"), "careless")) {
      agent.send(agent.compose("OPTIONS", "100", "").replace("1 OPTIONS", "1 INVITE"));
      assertThat(agent.await("an answer", message -> message.status() >= 200).status())
          .isEqualTo(400);

      double before = product.metrics().sum("telepresence_sip_dropped_total");
      agent.send("This is not SIP.\r\n\r\n");
      Wait.until(
          "the drop to be counted",
          () -> product.metrics().sum("telepresence_sip_dropped_total") > before);
      assertThat(agent.request("OPTIONS", "100").status()).isEqualTo(200);
    }
  }

  @Test
  void anOfferWithNothingUsableGets488() {
    try (UserAgent agent = UserAgent.udp(product.port("udp"), "exotic");
        UdpSocket media = new UdpSocket(0)) {
      String offer =
          Sdp.describe(1, "m=audio " + media.port() + " RTP/AVP 96", "a=rtpmap:96 EVS/16000");
      assertThat(agent.invite("100", offer).status()).isEqualTo(488);
    }
  }

  @Test
  void withNoFreePortACallGets503UntilOneIsFreed() {
    List<Phone> phones = new ArrayList<>();
    try {
      int status = 200;
      while (status == 200 && phones.size() <= RTP_PORTS) {
        Phone phone = Phone.named("caller" + phones.size()).tone(700).open(product);
        phones.add(phone);
        status = phone.dial("300").status();
      }
      assertThat(status).isEqualTo(503);
      phones.get(1).awaitTones(700);

      phones.get(0).close();
      Phone refused = phones.get(phones.size() - 1);
      Wait.until("a freed port", () -> refused.dial("300").status() == 200);
    } finally {
      phones.forEach(Phone::close);
    }
  }

  @Test
  void damagedPacketsNeverEndAnotherCallersLeg() {
    try (Phone talker =
            Phone.named("talker").tone(600).video(VideoCodec.VP8, Color.RED).call(product, "310");
        Phone listener =
            Phone.named("listener").video(VideoCodec.H264, Color.BLUE).call(product, "310");
        Phone broken =
            Phone.named("broken")
                .audio(AudioCodec.OPUS)
                .video(VideoCodec.H264, Color.GREEN)
                .call(product, "310")) {
      broken.awaitColors(Color.GREEN);
      broken.awaitTones(600);
      Damage damage = new Damage(7);
      sendDamaged(broken.audio().rtp(), damage);
      sendDamaged(broken.video().rtp(), damage);

      talker.audio().play(Sound.tone(1400));
      talker.video().show(new TestCard(Color.MAGENTA));
      listener.awaitTones(1400);
      listener.awaitColors(Color.MAGENTA, Color.BLUE);
      assertThat(List.of(talker.call(), listener.call())).noneMatch(Call::isEnded);
    }
  }

  @Test
  void aCallerWhoFallsSilentIsHungUp() {
    try (Phone alive = Phone.named("alive").call(product, "320");
        Phone gone = Phone.named("gone").tone(800).call(product, "320")) {
      alive.awaitTones(800);
      gone.vanish();

      gone.call().awaitRequest("BYE");
      assertThat(alive.call().isEnded()).isFalse();
    }
  }

  @Test
  void aPortInUseStopsStartUpWithOneLineThatNamesIt() {
    Setup setup = Product.configure();
    try (UdpSocket taken = new UdpSocket(setup.port("udp"));
        Product second = setup.launch()) {
      assertThat(second.awaitExit()).isNotZero();
      assertThat(second.log().lines().filter(line -> line.contains("" + taken.port()))).hasSize(1);
      assertThat(second.log()).containsIgnoringCase("in use").doesNotContain("\tat ");
    }
  }

  /** Sends back what the bridge has sent, damaged, as the caller's own stream and as its RTCP. */
  private static void sendDamaged(RtpSession session, Damage damage) {
    List<RtpPacket> samples = session.packets();
    for (int i = 0; i < 400; i++) {
      RtpPacket sample = samples.get(i % samples.size());
      session.send(
          sample.payloadType(),
          sample.marker(),
          session.timestampAt(System.nanoTime()),
          damage.to(sample.payload()));
      session.sendRaw(damage.to(sample.bytes()));
      session.sendRawRtcp(
          damage.to(new RtpPacket(72 + i % 7, true, 3, session.ssrc(), 0, new byte[4], 0).bytes()));
    }
  }
}
