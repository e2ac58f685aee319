package org.telepresence.system.network;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoublePredicate;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.phone.PhoneSetup;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Wait;
import org.telepresence.system.rtp.RtcpPacket.Kind;

/** Phones on lossy and narrow links. They give reports and NACKs, but no per-packet feedback. */
class BadNetworkTest {
  private static final int FULL_KBPS = 1200;
  private static final Duration WINDOW = Duration.ofSeconds(1);
  private static Product product;

  @BeforeAll
  static void start() {
    product =
        Product.configure()
            .set("video-layout", "single")
            .set("video-fps", 15)
            .set("video-max-upload-bandwidth", FULL_KBPS)
            .set("overlay-speaker-name-enabled", "no")
            .section("bridge", "id = 1", "video-layout = grid", "video-fps = 30")
            .section("bridge", "id = 4", "video-max-download-bandwidth = 150")
            .start();
  }

  @AfterAll
  static void stop() {
    product.close();
  }

  @Test
  void lossBothWaysIsRepairedAndTheTileKeepsItsFrames() {
    try (Phone phone = Phone.named("lossy").video(VideoCodec.VP8, Color.RED).call(product, "1")) {
      phone.awaitColors(Color.RED);
      phone.uplink().loss(0.05).delayMs(50);
      phone.downlink().loss(0.05).delayMs(50);

      Wait.until(
          "nine frames in ten, with no key frame asked for",
          () -> {
            int asked = phone.video().rtp().rtcp(Kind.PLI).size();
            return shareShown(phone) >= 0.9
                && phone.video().rtp().rtcp(Kind.PLI).size() == asked
                && repairs("recovered_by_retransmission") >= 3
                && repairs("retransmitted") >= 3;
          });
    }
  }

  @Test
  void aNarrowLinkLowersThatCallerAloneAndOnlyWhileItLasts() {
    try (Phone other = noisy("other").call(product, "2");
        Phone weak = noisy("weak").call(product, "2")) {
      awaitKbps(weak, "the full rate", BadNetworkTest::isFull);

      weak.downlink().rateKbps(400);
      Wait.until(
          "moving video within the link, and the full rate for the other",
          () -> {
            long dropped = weak.downlink().dropped();
            long frames = weak.video().frameCount();
            return isFull(other.video().kbps(WINDOW))
                && weak.video().frameCount() >= frames + 12
                && weak.downlink().dropped() == dropped;
          });

      weak.downlink().rateKbps(0);
      awaitKbps(weak, "the full rate again", BadNetworkTest::isFull);
    }
  }

  @Test
  void theReceiversOwnLimitsAreKept() {
    PhoneSetup capped =
        noisy("capped").editSdp(sdp -> sdp.replaceFirst("(m=video[^\r]*\r\n)", "$1b=AS:600\r\n"));
    try (Phone phone = capped.call(product, "3")) {
      awaitKbps(phone, "what b=AS allows", kbps -> kbps > 350 && kbps < 600);

      phone.video().rtp().sendTmmbr(300_000);
      awaitKbps(phone, "what TMMBR allows", kbps -> kbps > 120 && kbps < 300);
      assertThat(phone.video().rtp().rtcp(Kind.TMMBN)).isNotEmpty();

      phone.video().rtp().sendTmmbr(5_000_000);
      awaitKbps(phone, "b=AS again", kbps -> kbps > 350 && kbps < 600);

      phone.video().rtp().sendRemb(300_000);
      awaitKbps(phone, "what REMB allows", kbps -> kbps > 120 && kbps < 300);
    }
  }

  @Test
  void aSenderIsToldItsLimit() {
    try (Phone phone = Phone.named("told").video(VideoCodec.VP8, Color.RED).call(product, "4")) {
      for (Kind kind : List.of(Kind.REMB, Kind.TMMBR)) {
        Wait.until(
            kind + " of 150 kbit/s",
            () ->
                phone.video().rtp().rtcp(kind).stream()
                    .anyMatch(packet -> Math.abs(packet.bitrate() - 150_000) < 100));
      }
    }
  }

  @Test
  void withoutFeedbackLossIsMendedByInfo() {
    try (Phone phone =
        Phone.named("plain")
            .video(VideoCodec.VP8, Color.RED)
            .withoutFeedback()
            .call(product, "5")) {
      phone.awaitColors(Color.RED);
      long dropped = phone.uplink().loss(1).dropped();
      Wait.until("lost packets", () -> phone.uplink().dropped() > dropped + 30);
      phone.uplink().loss(0);

      assertThat(phone.call().awaitRequest("INFO").toString()).contains("picture_fast_update");
      assertThat(phone.video().rtp().rtcp(Kind.PLI)).isEmpty();
      phone.video().sendKeyFrame();
      int frozen = phone.awaitColors(Color.RED).frameNumber(Color.RED);
      phone.awaitPicture("motion", picture -> picture.frameNumber(Color.RED) != frozen);
    }
  }

  private static PhoneSetup noisy(String name) {
    return Phone.named(name).video(VideoCodec.VP8, new Noise());
  }

  private static boolean isFull(double kbps) {
    return kbps > 0.8 * FULL_KBPS && kbps < 1.2 * FULL_KBPS;
  }

  private static void awaitKbps(Phone phone, String what, DoublePredicate wanted) {
    Wait.until(what, () -> wanted.test(phone.video().kbps(WINDOW)));
  }

  private static double repairs(String kind) {
    return product.metrics().sum("telepresence_packets_repair_total", "kind=" + kind);
  }

  /** Of the camera's frames in the next three seconds, the share that comes back. */
  private static double shareShown(Phone phone) {
    long startNs = System.nanoTime();
    Wait.pass(Duration.ofSeconds(3));
    List<Integer> numbers = new ArrayList<>();
    phone
        .video()
        .decodeSince(startNs, (frame, picture) -> numbers.add(picture.frameNumber(Color.RED)));
    assertThat(numbers).as("no picture is corrupt").doesNotContain(-1).isSorted();
    Set<Integer> distinct = new HashSet<>(numbers);
    return distinct.size() < 30
        ? 0
        : distinct.size() / (numbers.get(numbers.size() - 1) - numbers.get(0) + 1.0);
  }
}
