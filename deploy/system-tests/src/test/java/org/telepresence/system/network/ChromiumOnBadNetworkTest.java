package org.telepresence.system.network;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.json.JsonObject;
import java.awt.Color;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.browser.Chromium;
import org.telepresence.system.browser.MeetingPage;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Wait;
import org.telepresence.system.wire.Relay;

/** Chromium behind a relay with a round trip of 100 ms. The figures are printed. */
@Tag("slow")
class ChromiumOnBadNetworkTest {
  private static final int FULL_KBPS = 2000;
  private static final int FPS = 15;

  /** The page learns of the relay alone, and keeps its own candidates to itself. */
  private static final String THROUGH_RELAY =
      """
      const connection = RTCPeerConnection.prototype;
      const setRemote = connection.setRemoteDescription;
      connection.setRemoteDescription = function ({ type, sdp }) {
        return setRemote.call(this, { type, sdp: sdp.replaceAll(' %d ', ' %d ') });
      };
      const local = Object.getOwnPropertyDescriptor(connection, 'localDescription').get;
      Object.defineProperty(connection, 'localDescription', {
        get() {
          const own = local.call(this);
          return own && { type: own.type, sdp: own.sdp.replace(/a=candidate.*\\r\\n/g, '') };
        },
      });
      """;

  private Product product;
  private Relay relay;
  private Chromium browser;
  private Phone phone;

  @BeforeEach
  void join() {
    product =
        Product.configure()
            .set("video-mixed-size", "vga")
            .set("video-fps", FPS)
            .set("video-layout", "grid")
            .set("video-max-upload-bandwidth", FULL_KBPS)
            .start();
    relay = new Relay(product.port("ice"), 1);
    relay.uplink().delayMs(50);
    relay.downlink().delayMs(50).rateKbps(3000);
    phone = Phone.named("phone").tone(700).video(VideoCodec.VP8, new Noise()).call(product, "1");
    browser = Chromium.start(Color.RED, 440);
    browser.beforeEachPage(THROUGH_RELAY.formatted(product.port("ice"), relay.port()));
    MeetingPage.join(browser, product, "1", "Browser");
    browser.awaitColors(Color.RED);
    Wait.until("the full rate", this::hasFullRate);
  }

  @AfterEach
  void leave() {
    browser.close();
    phone.close();
    relay.close();
    product.close();
  }

  @Test
  void loss() {
    assertThat(shareDecodedAt(0.05)).isGreaterThan(0.9);
    assertThat(shareDecodedAt(0.2)).isGreaterThan(0.5);
    browser.awaitColors(Color.RED);
    phone.awaitColors(Color.RED);
  }

  @Test
  void lossOnALongPathBringsFec() {
    relay.uplink().delayMs(110);
    relay.downlink().delayMs(110);

    assertThat(shareDecodedAt(0.05)).isGreaterThan(0.9);

    assertThat(product.metrics().sum("telepresence_packets_repair_total", "kind=fec_sent"))
        .isPositive();
    browser.awaitColors(Color.RED);
  }

  @Test
  void bottleneck() {
    double othersKbpsBefore = phone.video().kbps(Duration.ofSeconds(3));
    relay.downlink().rateKbps(400);
    double moving =
        secondsUntil(
            () -> {
              long dropped = relay.downlink().dropped();
              return perSecond("framesDecoded") > 0.7 * FPS
                  && relay.downlink().dropped() == dropped;
            });
    long frames = video("framesDecoded");
    long bytes = video("bytesReceived");
    double othersKbps = phone.video().kbps(Duration.ofSeconds(15));
    System.out.printf(
        "400 kbit/s: moving after %.1f s, then %.1f fps at %d kbit/s; the other caller %.0f kbit/s (%.0f before)%n",
        moving,
        (video("framesDecoded") - frames) / 15.0,
        (video("bytesReceived") - bytes) * 8 / 15_000,
        othersKbps,
        othersKbpsBefore);
    browser.awaitTones(700);

    relay.downlink().rateKbps(3000);
    double full = secondsUntil(this::hasFullRate);
    System.out.printf("3 Mbit/s: full rate after %.1f s%n", full);
    assertThat(moving).isLessThan(3);
    assertThat(full).isLessThan(15);
    assertThat(othersKbps).isGreaterThan(0.8 * othersKbpsBefore);
  }

  private double shareDecodedAt(double loss) {
    relay.uplink().loss(loss);
    relay.downlink().loss(loss);
    JsonObject in = statistics("inbound-rtp");
    JsonObject out = statistics("outbound-rtp");
    long mixed = phone.video().frameCount();
    double decodedByBridge = product.metrics().sum("telepresence_video_frames_decoded_total");
    long startNs = System.nanoTime();
    Wait.pass(Duration.ofSeconds(20));
    double share = (double) since(in, "framesDecoded") / (phone.video().frameCount() - mixed);
    System.out.printf(
        "%.0f%% loss: Chromium decoded %.1f%% of the frames, with %d NACKs and %d key frames, at %d"
            + " kbit/s; it sent %d frames, %d of them key frames, and retransmitted %d packets; the"
            + " bridge decoded %.0f frames of both callers in %.1f s%n",
        100 * loss,
        100 * share,
        since(in, "nackCount"),
        since(in, "keyFramesDecoded"),
        since(in, "bytesReceived") * 8 / 20_000,
        since(out, "framesSent"),
        since(out, "keyFramesEncoded"),
        since(out, "retransmittedPacketsSent"),
        product.metrics().sum("telepresence_video_frames_decoded_total") - decodedByBridge,
        (System.nanoTime() - startNs) / 1e9);
    return share;
  }

  /** Whether it gets as much as the caller on a perfect link, without counting probes. */
  private boolean hasFullRate() {
    JsonObject before = statistics("inbound-rtp");
    double othersKbps = phone.video().kbps(Duration.ofSeconds(1));
    JsonObject after = statistics("inbound-rtp");
    double bytes =
        grown(before, after, "bytesReceived") - grown(before, after, "retransmittedBytesReceived");
    double kbps = 8 * bytes / grown(before, after, "timestamp");
    System.out.printf(
        "  %.0f kbit/s at width %s; the other caller %.0f%n",
        kbps, after.getValue("frameWidth"), othersKbps);
    return kbps > 0.8 * othersKbps && othersKbps > FULL_KBPS / 2.0;
  }

  private static double grown(JsonObject before, JsonObject after, String counter) {
    return after.getDouble(counter, 0.0) - before.getDouble(counter, 0.0);
  }

  /** Up to the start of the first window in which the condition holds. */
  private static double secondsUntil(BooleanSupplier condition) {
    long startNs = System.nanoTime();
    long[] windowNs = new long[1];
    Wait.until(
        "the link's change to be followed",
        () -> {
          windowNs[0] = System.nanoTime();
          return condition.getAsBoolean();
        });
    return (windowNs[0] - startNs) / 1e9;
  }

  private double perSecond(String counter) {
    JsonObject before = statistics("inbound-rtp");
    Wait.pass(Duration.ofMillis(800));
    JsonObject after = statistics("inbound-rtp");
    return 1000 * grown(before, after, counter) / grown(before, after, "timestamp");
  }

  private long since(JsonObject before, String counter) {
    return statistics(before.getString("type")).getLong(counter, 0L) - before.getLong(counter, 0L);
  }

  private long video(String counter) {
    return statistics("inbound-rtp").getLong(counter, 0L);
  }

  private JsonObject statistics(String type) {
    return browser.statistics(type).stream()
        .filter(each -> each.getString("kind").equals("video"))
        .findFirst()
        .orElseThrow();
  }
}
