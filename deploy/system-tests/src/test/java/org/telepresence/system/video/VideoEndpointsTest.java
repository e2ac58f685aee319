package org.telepresence.system.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.Color;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.telepresence.system.av.Camera;
import org.telepresence.system.av.Picture;
import org.telepresence.system.av.SceneCamera;
import org.telepresence.system.av.TestCard;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.phone.Frame;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Wait;
import org.telepresence.system.rtp.RtpSession;

/** Endpoints that are weak, old or held sideways. */
class VideoEndpointsTest {
  private static final String FAST_UPDATE =
      "<?xml version=\"1.0\"?><media_control><vc_primitive><to_encoder><picture_fast_update/>"
          + "</to_encoder></vc_primitive></media_control>";

  private static Product product;

  @BeforeAll
  static void start() {
    product =
        Product.configure().set("video-layout", "grid").set("video-mixed-size", "vga").start();
  }

  @AfterAll
  static void stop() {
    product.close();
  }

  @Test
  void aLowH264LevelGetsASmallerPictureAndSaysSoInItsStream() {
    try (Phone modern =
            Phone.named("modern").video(VideoCodec.H264, Color.RED).call(product, "level");
        Phone old =
            Phone.named("old")
                .video(VideoCodec.H264_SINGLE_NAL, Color.BLUE)
                .editSdp(sdp -> sdp.replace("42e01f", "42e00c"))
                .call(product, "level")) {
      assertThat(old.awaitColors(Color.RED, Color.BLUE).width()).isEqualTo(320);
      assertThat(modern.awaitColors(Color.RED, Color.BLUE).width()).isEqualTo(640);
      assertThat(old.video().rtp().packets())
          .allMatch(packet -> packet.payload().length <= 1200 && (packet.payload()[0] & 0x1f) < 24)
          .filteredOn(packet -> (packet.payload()[0] & 0x1f) == 7)
          .isNotEmpty()
          .allMatch(sequenceSet -> sequenceSet.payload()[3] <= 12);
    }
  }

  @Test
  void aWeakReceiverGetsASmallerPictureAndComesBackWhileTheOtherKeepsIts() {
    try (Phone strong =
            Phone.named("strong").video(VideoCodec.VP8, Color.RED).call(product, "tiers");
        Phone weak = Phone.named("weak").video(VideoCodec.VP8, Color.BLUE).call(product, "tiers")) {
      weak.awaitColors(Color.RED, Color.BLUE);

      weak.awaitPicture(
          "a smaller picture",
          picture -> {
            weak.video().rtp().sendRemb(170_000);
            return picture.width() < 640 && picture.shows(Color.RED, Color.BLUE);
          });
      assertThat(strong.video().nextPicture().width()).isEqualTo(640);

      weak.awaitPicture(
          "the full picture",
          picture -> {
            weak.video().rtp().sendRemb(3_000_000);
            return picture.width() == 640;
          });
    }
  }

  @Test
  void withoutRtcpFeedbackKeyFramesAreAskedForByInfoBothWays() {
    try (Phone plain =
        Phone.named("plain")
            .video(VideoCodec.VP8, Color.RED)
            .withoutFeedback()
            .prepare(phone -> phone.uplink().loss(1))
            .call(product, "plain")) {
      Wait.until("a request by INFO", () -> !plain.call().requests("INFO").isEmpty());
      plain.uplink().loss(0);
      plain.awaitColors(Color.RED);
      assertThat(plain.call().requests("INFO").get(0).body()).contains("picture_fast_update");
      assertThat(plain.video().rtp().packets().get(0).payload()[1] & 1)
          .as("VP8's inter-frame bit")
          .isZero();

      // Three in a row, since such a receiver is also refreshed unasked, 150 frames apart.
      long firstFrame = plain.video().frameCount();
      for (int i = 0; i < 3; i++) {
        long askedNs = System.nanoTime();
        plain.call().info("application/media_control+xml", FAST_UPDATE);
        Wait.until(
            "a key frame", () -> plain.video().framesSince(askedNs).stream().anyMatch(Frame::key));
      }
      assertThat(plain.video().frameCount() - firstFrame).isLessThan(300);
    }
  }

  @Test
  void aPhoneThatTurnsMidCallStaysUprightAndUnstretched() {
    try (Phone phone =
            Phone.named("mobile")
                .video(VideoCodec.VP8, Color.RED)
                .editSdp(
                    sdp ->
                        sdp.replace(
                            "VP8/90000", "VP8/90000\r\na=extmap:4 urn:3gpp:video-orientation"))
                .prepare(prepared -> prepared.video().pause(true))
                .call(product, "turning");
        Camera camera = new SceneCamera(VideoCodec.VP8, new TestCard(Color.RED, 128, 96), 15)) {
      int[] sequence = {0};
      for (int quarterTurns : new int[] {0, 1, 0}) {
        double shape = quarterTurns == 0 ? 4 / 3.0 : 3 / 4.0;
        Picture seen =
            phone.awaitPicture(
                "a card of the shape " + shape,
                picture -> {
                  sendTurned(phone.video().rtp(), camera, sequence[0]++, quarterTurns);
                  return Math.abs(
                          picture.bounds(Color.RED).getWidth()
                                  / picture.bounds(Color.RED).getHeight()
                              - shape)
                      < 0.05;
                });
        assertThat(seen.circleAspect(Color.RED)).isCloseTo(1, within(0.06));
      }
    }
  }

  /** A whole key frame in one packet, with the orientation as extension 4. */
  private static void sendTurned(
      RtpSession session, Camera camera, int sequence, int quarterTurns) {
    long nowNs = System.nanoTime();
    byte[] frame = camera.next(nowNs, true);
    session.sendRaw(
        ByteBuffer.allocate(21 + frame.length)
            .put((byte) 0x90)
            .put((byte) (0x80 | VideoCodec.VP8.payloadType))
            .putShort((short) sequence)
            .putInt(session.timestampAt(nowNs))
            .putInt(session.ssrc())
            .putInt(0xbede0001)
            .putInt(0x40 << 24 | quarterTurns << 16)
            .put((byte) 0x10)
            .put(frame)
            .array());
  }
}
