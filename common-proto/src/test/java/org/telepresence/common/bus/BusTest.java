package org.telepresence.common.bus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.telepresence.common.bus.Refusal.Reason;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.LegMedia;
import org.telepresence.common.media.MediaBus;
import org.telepresence.common.media.PayloadFormat;
import org.telepresence.common.media.StreamPlan;
import org.telepresence.common.media.TransportPlan;

class BusTest {
  private static final Command<String, String> ECHO =
      new Command<>("echo", String.class, String.class);

  private final Vertx vertx = Vertx.vertx();
  private final Bus bus = new Bus(vertx, "a");

  @AfterEach
  void close() {
    vertx.close().await();
  }

  private static void assertRefused(Future<?> request, Reason reason) {
    assertThatThrownBy(request::await)
        .isInstanceOfSatisfying(Refusal.class, r -> assertThat(r.reason()).isEqualTo(reason));
  }

  @Test
  void carriesTextAndBytesToTheNamedNodeOnly() {
    bus.serveBytes(ECHO, (text, bytes) -> Future.succeededFuture(text + bytes.length()));
    Buffer bytes = Buffer.buffer(new byte[7]);

    assertThat(bus.request("a", ECHO, "会議", bytes, Duration.ofMinutes(1)).await()).isEqualTo("会議7");
    assertRefused(bus.request("b", ECHO, "x"), Reason.UNREACHABLE);
  }

  @Test
  void aRefusalKeepsItsReasonAndABugIsInternal() {
    bus.serve(
        ECHO,
        text -> {
          throw text.equals("bug") ? new IllegalStateException() : new Refusal(Reason.STALE, "old");
        });
    assertRefused(bus.request("a", ECHO, "late"), Reason.STALE);
    assertRefused(bus.request("a", ECHO, "bug"), Reason.INTERNAL);
  }

  @Test
  void aSilentNodeIsUnreachable() {
    bus.serve(ECHO, text -> Promise.<String>promise().future());
    assertRefused(
        bus.request("a", ECHO, "x", Buffer.buffer(), Duration.ofMillis(10)), Reason.UNREACHABLE);
  }

  @Test
  void aLegsMediaSurvivesJsonAndItsTextShowsNoKey() {
    List<PayloadFormat> formats =
        List.of(new PayloadFormat(96, Codec.H264_BP, 90000, Map.of("max-fs", "3600")));
    TransportPlan.Sdes sdes =
        new TransportPlan.Sdes(TransportPlan.Suite.AEAD_AES_128_GCM, "s3cret", "s3cret");
    LegMedia media =
        new LegMedia(
            List.of(new TransportPlan("0", "::1", 1, 2, false, 1, true, null, sdes, null)),
            List.of(
                new StreamPlan(
                    StreamPlan.Kind.VIDEO,
                    "1",
                    "0",
                    true,
                    true,
                    false,
                    formats,
                    formats,
                    new StreamPlan.Sources("c", -1, 2, List.of(-3), Map.of(4, -3)),
                    Set.of(StreamPlan.Feedback.NACK),
                    Map.of(StreamPlan.Extension.MID, 3),
                    0,
                    500)));

    assertThat(Json.decode(Json.encode(media), LegMedia.class)).isEqualTo(media);
    assertThat(media.toString()).doesNotContain("s3cret");
  }

  @Test
  void aFieldFromALaterReleaseIsSkipped() {
    assertThat(Json.decode("{\"legId\":\"x\",\"new\":1}", MediaBus.LegRef.class).legId())
        .isEqualTo("x");
  }
}
