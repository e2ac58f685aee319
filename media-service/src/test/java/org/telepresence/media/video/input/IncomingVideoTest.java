package org.telepresence.media.video.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.telepresence.media.video.fixture.Formats.VP8;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.telepresence.common.media.Codec;
import org.telepresence.common.node.Heap;
import org.telepresence.media.stream.LipSync;
import org.telepresence.media.video.fixture.Camera;
import org.telepresence.media.video.fixture.Formats;
import org.telepresence.media.video.fixture.Packet;
import org.telepresence.media.video.fixture.Pixels;
import org.telepresence.media.video.picture.Picture;
import org.telepresence.media.video.picture.Rect;
import org.telepresence.media.video.picture.Scaler;
import org.telepresence.media.video.work.VideoMetrics;

/** In simulated time. */
class IncomingVideoTest {
  private static final long MS = 1_000_000;
  private static final long TICK = 1_000_000_000 / 30;

  private final SimpleMeterRegistry registry = new SimpleMeterRegistry();
  private final LipSync lipSync = new LipSync();
  private final Camera camera = new Camera(VP8, 64, 48, 200_000);
  private final List<Long> requestsMs = new ArrayList<>();
  private long nowNs;
  private IncomingVideo video = open("");

  private IncomingVideo open(String settings) {
    return new IncomingVideo(
        Formats.settings("video-fps=30;" + settings),
        () -> requestsMs.add(nowNs / MS),
        lipSync,
        FrameBudget.of(Heap.alone(1 << 30)),
        new VideoMetrics(registry),
        () -> nowNs);
  }

  private void reopen(String settings) {
    video.close();
    video = open(settings);
  }

  @AfterEach
  void close() {
    video.close();
    camera.close();
  }

  /** Sends a frame and runs one tick; says whether the tick had a new picture. */
  private boolean step(List<Packet> packets) {
    packets.forEach(video::onPacket);
    boolean fresh = video.advance(nowNs + MS);
    nowNs += TICK;
    return fresh;
  }

  private boolean step(Color colour, boolean key) {
    return step(camera.paint(colour).shoot(key));
  }

  private void loseAFrame() {
    camera.shoot(false);
    step(List.of());
    video.onLoss();
  }

  private boolean shows(Color colour) {
    return video.picture() != null
        && Pixels.near(Pixels.image(video.picture()).getRGB(8, 8), colour);
  }

  private double decoded() {
    return registry.counter("telepresence.video.frames.decoded").count();
  }

  @Test
  void onACleanPathEveryFrameShowsOnTheNextTickAndNothingIsAsked() {
    for (int i = 0; i < 60; i++) {
      assertThat(step(Color.RED, false)).isTrue();
    }
    assertThat(requestsMs).isEmpty();
  }

  @Test
  void afterLossTheTileFreezesUntilTheKeyFrameThatItAsksFor() {
    step(Color.RED, true);
    loseAFrame();
    assertThat(step(Color.BLUE, false)).isFalse();
    assertThat(shows(Color.RED)).isTrue();
    assertThat(requestsMs).hasSize(1);

    step(Color.GREEN, true);
    assertThat(shows(Color.GREEN)).isTrue();
  }

  @Test
  void withoutZeroArtifactsItPlaysOnAndStillAsks() {
    reopen("video-zeroartifacts-enabled=no");
    step(Color.RED, true);
    loseAFrame();

    assertThat(step(Color.BLUE, false)).isTrue();
    assertThat(requestsMs).hasSize(1);
  }

  @Test
  void aCameraThatSendsNoKeyFrameIsAskedAtOnceAndThenEverMoreSlowly() {
    camera.paint(Color.RED).shoot(true);
    for (int i = 0; i < 180; i++) {
      step(Color.RED, false);
    }
    assertThat(requestsMs)
        .extracting(ms -> Math.round(ms / 500.0))
        .containsExactly(0L, 1L, 2L, 3L, 7L, 11L);
    step(Color.RED, true);
    assertThat(shows(Color.RED)).isTrue();
  }

  @Test
  void aSilentSenderIsAskedOnlyAFewTimesAndItsPictureGoes() {
    step(Color.RED, true);
    for (int i = 0; i < 900; i++) {
      step(List.of());
    }
    assertThat(video.picture()).isNull();
    assertThat(requestsMs).hasSize(4);
  }

  @Test
  void offScreenNothingIsDecodedAndComingBackAsksForAKeyFrame() {
    step(Color.RED, true);
    video.setOnScreen(false);
    camera.shoot(true).forEach(video::onPacket);
    video.setOnScreen(true);
    step(List.of());

    assertThat(decoded()).isEqualTo(1);
    assertThat(requestsMs).hasSize(1);
  }

  @Test
  void sizeCodecAndRotationMayChangeMidCall() {
    step(Color.RED, true);
    try (Camera other = new Camera(Formats.format(Codec.H264_BP, ""), 90, 160, 200_000)) {
      step(other.paint(Color.BLUE).shoot(true).stream().map(packet -> packet.turned(270)).toList());
      step(other.shoot(false));
    }
    assertThat(shows(Color.BLUE)).isTrue();
    assertThat(video.picture().height()).isEqualTo(160);
    assertThat(video.rotation()).isEqualTo(270);
  }

  @Test
  void aPictureAboveTheSizeCapIsCountedAndNotShown() {
    reopen("video-max-input-size=qcif");
    try (Camera large = new Camera(VP8, 640, 480, 200_000)) {
      assertThat(step(large.paint(Color.RED).shoot(true))).isFalse();
    }
    assertThat(
            registry.counter("telepresence.video.frames.dropped", "reason", "undecodable").count())
        .isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource(names = {"VP8", "H264_BP", "H263", "H263_PLUS", "MP4V_ES", "THEORA"})
  void damagedFramesHarmNothingAndAKeyFrameMendsThePicture(Codec codec) {
    reopen("video-zeroartifacts-enabled=no;video-max-input-size=vga");
    Random random = new Random(5);
    try (Camera sender = new Camera(Formats.format(codec, ""), 128, 96, 200_000);
        Scaler scaler = new Scaler(Scaler.Method.fastest());
        Picture tile = new Picture(40, 30)) {
      sender.paint(Color.RED);
      for (int i = 0; i < 150; i++) {
        List<Packet> packets = sender.shoot(i % 3 == 0);
        for (Packet packet : packets) {
          packet.data()[random.nextInt(Math.min(packet.length(), 40))] ^=
              (byte) (1 << random.nextInt(8));
        }
        if (step(packets)) {
          Rect whole = Rect.of(video.picture().width(), video.picture().height());
          scaler.draw(video.picture(), whole, 0, tile, tile.bounds());
        }
      }
      for (int i = 0; i < 20; i++) {
        step(sender.paint(Color.BLUE).shoot(i % 10 == 0));
      }
    }
    assertThat(shows(Color.BLUE)).isTrue();
  }

  @Test
  void aPictureWaitsForItsSound() {
    long senderEpochNs = 7_000_000 * MS;
    lipSync.mixed(senderEpochNs, 150 * MS, true);
    step(
        camera.paint(Color.RED).shoot(true).stream()
            .map(packet -> packet.at(senderEpochNs))
            .toList());
    while (!video.advance(nowNs) && nowNs < 1000 * MS) {
      nowNs += TICK;
    }
    assertThat(nowNs).isBetween(150 * MS - TICK / 2, 150 * MS + TICK / 2);
  }

  @Test
  void aSenderReportThatIsFarOffDoesNotHoldThePicture() {
    lipSync.mixed(0, 60_000 * MS, true);
    assertThat(
            step(camera.paint(Color.RED).shoot(true).stream().map(packet -> packet.at(0)).toList()))
        .isTrue();
  }

  @Test
  void overloadDropsTheBacklogRestsAndRecovers() {
    step(Color.RED, true);
    for (int i = 0; i < 60; i++) {
      camera.shoot(false).forEach(video::onPacket);
      nowNs += TICK;
    }
    long resumedMs = nowNs / MS;
    for (int i = 0; i < 40; i++) {
      step(Color.RED, false);
    }
    assertThat(decoded()).isEqualTo(1);
    assertThat(requestsMs)
        .singleElement()
        .satisfies(ms -> assertThat(ms - resumedMs).isBetween(990L, 1050L));
    step(Color.BLUE, true);
    assertThat(shows(Color.BLUE)).isTrue();
  }

  @Test
  void ofManyKeyFramesInOneTickOnlyTheLastIsDecoded() {
    for (int i = 0; i < 20; i++) {
      camera.paint(i < 19 ? Color.RED : Color.BLUE).shoot(true).forEach(video::onPacket);
    }
    nowNs += 20 * TICK;
    step(List.of());

    assertThat(decoded()).isEqualTo(1);
    assertThat(shows(Color.BLUE)).isTrue();
  }

  @Test
  void theQueueOfAFloodingSenderIsBounded() {
    FrameQueue queue = new FrameQueue(new VideoMetrics(registry), new AtomicLong(64 << 20));
    for (int size : new int[] {10, 1 << 20}) {
      int kept = 0;
      for (int i = 0; i < (size == 10 ? 1000 : 20); i++) {
        offerKeyFrame(queue, size);
      }
      while (queue.poll(entry -> true) != null) {
        kept++;
      }
      assertThat(kept).isBetween(1, Math.min(FrameQueue.MAX_FRAMES, FrameQueue.MAX_BYTES / size));
    }
  }

  @Test
  void floodingSendersShareOneBudgetAndLeaveAnOrdinaryOneItsOwn() {
    AtomicLong shared = new AtomicLong(4 << 20);
    List<FrameQueue> floods =
        Stream.generate(() -> new FrameQueue(new VideoMetrics(registry), shared))
            .limit(20)
            .toList();
    floods.forEach(queue -> offerKeyFrame(queue, FrameQueue.OWN_BYTES + (1 << 20)));
    FrameQueue ordinary = new FrameQueue(new VideoMetrics(registry), shared);
    offerKeyFrame(ordinary, 100_000);

    assertThat(shared).hasValue(0);
    assertThat(ordinary.poll(entry -> true)).isNotNull();
    assertThat(floods.get(3).poll(entry -> true)).isNotNull();
    assertThat(floods.get(4).poll(entry -> true)).isNull();
    floods.forEach(queue -> queue.setOpen(false));
    assertThat(shared).hasValue(4 << 20);
  }

  private static void offerKeyFrame(FrameQueue queue, int size) {
    FrameQueue.Entry entry = queue.spare();
    entry.frame.resize(size);
    entry.frame.setKey(true);
    queue.offer(entry);
  }

  @Test
  void playoutGrowsWithJitterAndDrainsWhenItEnds() {
    Playout playout = new Playout();
    Random random = new Random(1);
    int late = 0;
    long holdNs = 0;
    for (int frame = 0; frame < 600; frame++) {
      long arrivalNs = frame * TICK + (frame < 300 ? random.nextInt(100) * MS : 0);
      holdNs = playout.dueNs(frame * 3000L, arrivalNs) - arrivalNs;
      late += frame > 30 && holdNs < -MS ? 1 : 0;
    }
    assertThat(late).isLessThan(15);
    assertThat(holdNs).isBetween(-MS, MS);
  }
}
