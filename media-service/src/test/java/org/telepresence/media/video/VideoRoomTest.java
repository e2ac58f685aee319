package org.telepresence.media.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.telepresence.media.video.fixture.Formats.VP8;
import static org.telepresence.media.video.fixture.Formats.plan;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.bytedeco.ffmpeg.avutil.AVFrameSideData;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacpp.IntPointer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.telepresence.common.media.BridgePlan;
import org.telepresence.common.media.Layout;
import org.telepresence.common.media.Participant;
import org.telepresence.common.node.Heap;
import org.telepresence.media.natives.NativeObjects;
import org.telepresence.media.stream.LipSync;
import org.telepresence.media.stream.VideoFeed;
import org.telepresence.media.video.fixture.Camera;
import org.telepresence.media.video.fixture.FakeLink;
import org.telepresence.media.video.fixture.Formats;
import org.telepresence.media.video.fixture.Pixels;
import org.telepresence.media.video.picture.Picture;
import org.telepresence.media.video.picture.Rect;

/** The whole engine on its real threads, judged by the canvas. */
class VideoRoomTest {
  private final long nativeObjects = NativeObjects.live();
  private final SimpleMeterRegistry registry = new SimpleMeterRegistry();
  private final VideoEngine engine =
      new VideoEngine(Formats.settings(""), Heap.alone(1 << 30), registry, line -> {});
  private final RoomEvents events = new RoomEvents();
  private final List<Caller> callers = new ArrayList<>();
  private final AtomicReference<BufferedImage> canvas = new AtomicReference<>();
  private VideoRoom room;

  /** Sends a 4:3 picture of one colour whenever the test polls. */
  private final class Caller {
    final FakeLink link = new FakeLink();
    final FakeLink slidesLink = new FakeLink();
    final Camera camera = new Camera(VP8, 64, 48, 100_000);
    final VideoMember member;
    Camera screen;

    Caller(String id, Color colour) {
      camera.paint(colour);
      member = room.join(id, link, slidesLink, new LipSync());
      member.configure(plan(VP8, false, true), null);
      member.update(new Participant(id, "", false, false, 1, null, null));
      callers.add(this);
    }

    void send() {
      if (link.receiver != null) {
        link.receive(camera.shoot(true));
      }
      if (screen != null && slidesLink.receiver != null) {
        slidesLink.receive(screen.shoot(true));
      }
    }
  }

  private static ConditionFactory await() {
    return Awaitility.await()
        .atMost(Duration.ofSeconds(45))
        .pollInterval(Duration.ofMillis(33))
        .pollInSameThread();
  }

  private void open(String settings) {
    room =
        engine.open(Formats.settings("video-mixed-size=320x180;video-fps=30;" + settings), events);
  }

  private void tap() {
    room.setTap((frame, timeNs) -> canvas.set(Pixels.image(frame)));
  }

  private BufferedImage awaitCanvas(Predicate<BufferedImage> wanted) {
    tap();
    return await()
        .until(
            () -> {
              callers.forEach(Caller::send);
              return canvas.getAndSet(null);
            },
            image -> image != null && wanted.test(image));
  }

  private BufferedImage awaitMain(Color colour) {
    return awaitCanvas(image -> Pixels.near(image.getRGB(160, 60), colour));
  }

  private static boolean shows(BufferedImage image, Color colour) {
    return !Pixels.bounds(image, colour).isEmpty();
  }

  private static BridgePlan bridge(
      Layout layout, String pinned, boolean recording, String... card) {
    return new BridgePlan("1", 1, Map.of(), layout, pinned, recording, List.of(card));
  }

  private static byte[] slide(Color colour) {
    BufferedImage image = new BufferedImage(320, 180, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.setColor(colour);
    graphics.fillRect(0, 0, 320, 180);
    return Pixels.jpeg(image);
  }

  @AfterEach
  void everythingNativeIsFreed() {
    engine.close();
    for (Caller caller : callers) {
      caller.camera.close();
      if (caller.screen != null) {
        caller.screen.close();
      }
    }
    assertThat(NativeObjects.live()).isEqualTo(nativeObjects);
  }

  @Test
  void theMainTileFollowsTheSpeakerUnlessSomebodyIsPinned() {
    open("");
    Caller red = new Caller("red", Color.RED);
    Caller blue = new Caller("blue", Color.BLUE);
    awaitMain(Color.RED);
    assertThat(events.places.get("blue").getY()).isGreaterThan(0.7);

    room.setSpeaker("blue");
    awaitMain(Color.BLUE);
    assertThat(blue.link.senderLimit).isZero();
    assertThat(red.link.senderLimit).isEqualTo(150_000);

    room.apply(bridge(Layout.SPEAKER, "red", false));
    awaitMain(Color.RED);

    red.member.close();
    assertThat(shows(awaitMain(Color.BLUE), Color.RED)).isFalse();
  }

  @Test
  void aspectSettingsApplyToTheMainTileAndToTheOthers() {
    open(
        "video-layout=side;video-speaker-par=0:0;video-listener-par=1:2;overlay-speaker-name-enabled=no");
    new Caller("red", Color.RED);
    new Caller("blue", Color.BLUE);
    BufferedImage image = awaitCanvas(seen -> shows(seen, Color.RED) && shows(seen, Color.BLUE));

    assertThat(Pixels.bounds(image, Color.RED).width).isBetween(248, 256);
    assertThat(Pixels.bounds(image, Color.BLUE).width).isBetween(14, 18);
  }

  @Test
  void aCameraThatIsOffGivesWayToANameTile() {
    open("");
    Caller red = new Caller("red", Color.RED);
    awaitMain(Color.RED);

    red.member.update(new Participant("red", "", false, true, 1, null, null));

    assertThat(shows(awaitCanvas(image -> !shows(image, Color.RED)), Color.WHITE)).isTrue();
  }

  @Test
  void aRoomThatNobodyWatchesDoesNotTickYetSeatsItsCallers() {
    open("video-layout=grid");
    Caller left = new Caller("left", Color.RED);
    new Caller("right", Color.BLUE);
    await().until(() -> events.places.size() == 2);
    left.send();
    room.showSlide(null).join();

    assertThat(events.places.get("left").getX()).isEqualTo(-0.5);
    assertThat(registry.timer("telepresence.video.tick").count()).isZero();
  }

  @Test
  void aViewerIsSentTheCanvasAndTheEncoderEndsWhenTheyHold() {
    open("");
    Caller red = new Caller("red", Color.RED);
    red.member.configure(plan(VP8, true, true), null);
    awaitMain(Color.RED);
    await().until(() -> shows(red.link.lastPicture(), Color.RED));

    red.member.sendKeyFrame();
    await().until(() -> red.link.sent().stream().filter(sent -> sent.frame().key()).count() == 2);

    red.member.configure(plan(VP8, false, false), null);
    room.setTap(null);
    await().until(() -> NativeObjects.live() == nativeObjects + 2); // The test's own camera.
  }

  @Test
  void slidesScreensAndFeedsTakeTheMainTileInTurnAndGiveItBack() {
    open("video-layout=grid");
    Caller red = new Caller("red", Color.RED);
    room.showSlide(slide(Color.YELLOW)).join();
    awaitCanvas(
        image -> Pixels.near(image.getRGB(160, 60), Color.YELLOW) && shows(image, Color.RED));

    red.screen = new Camera(VP8, 160, 90, 100_000).paint(Color.CYAN);
    red.member.configure(plan(VP8, false, true), plan(VP8, false, true));
    awaitCanvas(image -> Pixels.near(image.getRGB(160, 60), Color.CYAN) && shows(image, Color.RED));

    try (VideoFeed feed = room.openFeed();
        Picture film = new Picture(64, 36)) {
      film.fill(film.bounds(), Pixels.yuv(Color.MAGENTA));
      feed.show(film.frame());
      awaitMain(Color.MAGENTA);
    }
    awaitMain(Color.CYAN);
    red.member.configure(plan(VP8, false, true), null);
    awaitMain(Color.YELLOW);
    room.showSlide(null).join();
    awaitMain(Color.RED);
    assertThat(events.shares).containsExactly("red on", "red off");
  }

  @Test
  void aFilmThatIsStoredOnItsSideIsShownUpright() {
    open("");
    try (VideoFeed feed = room.openFeed();
        Picture film = new Picture(64, 36)) {
      film.fill(film.bounds(), Pixels.yuv(Color.BLUE));
      film.fill(Rect.of(32, 36), Pixels.yuv(Color.RED));
      AVFrameSideData matrix =
          avutil.av_frame_new_side_data(film.frame(), avutil.AV_FRAME_DATA_DISPLAYMATRIX, 36);
      avutil.av_display_rotation_set(new IntPointer(matrix.data()), 90);
      feed.show(film.frame());

      assertThat(Pixels.near(awaitMain(Color.RED).getRGB(160, 120), Color.BLUE)).isTrue();
    }
  }

  @Test
  void aDamagedSlideIsRefusedAndTheLastOneStays() {
    open("");
    room.showSlide(slide(Color.YELLOW)).join();

    assertThatThrownBy(room.showSlide(new byte[] {1, 2, 3})::join)
        .hasCauseInstanceOf(IllegalArgumentException.class);
    assertThat(Pixels.near(Pixels.read(room.snapshot().join()).getRGB(160, 90), Color.YELLOW))
        .isTrue();
  }

  @Test
  void aSlideIsTakenUpToItsLargestSize() {
    open("");
    byte[] largest = Pixels.jpeg(new BufferedImage(4096, 4096, BufferedImage.TYPE_BYTE_GRAY));
    byte[] larger = Pixels.jpeg(new BufferedImage(4176, 4176, BufferedImage.TYPE_BYTE_GRAY));

    room.showSlide(largest).join();

    assertThatThrownBy(room.showSlide(larger)::join).hasMessageContaining("at most 4096x4096");
  }

  @Test
  void theLobbyShowsItsCardAndNotTheCaller() {
    open("");
    room.apply(bridge(Layout.SPEAKER, null, false, "Enter the PIN"));
    new Caller("red", Color.RED);
    BufferedImage image = awaitCanvas(seen -> shows(seen, Color.WHITE));

    assertThat(new Rectangle(80, 70, 160, 40).contains(Pixels.bounds(image, Color.WHITE))).isTrue();
    assertThat(registry.counter("telepresence.video.frames.decoded").count()).isZero();
  }

  @Test
  void overlaysAcrossTilesLookTheSameHoweverOftenTheTilesAreDrawn() {
    open("overlay-copyright-text=A line that is long enough to lie across the edge of a picture");
    new Caller("blue", Color.BLUE);
    BufferedImage plain = awaitMain(Color.BLUE);
    room.apply(bridge(Layout.SPEAKER, null, true));
    BufferedImage marked =
        awaitCanvas(image -> !Pixels.near(image.getRGB(12, 12), new Color(plain.getRGB(12, 12))));
    AtomicInteger polls = new AtomicInteger();
    BufferedImage later = awaitCanvas(image -> polls.incrementAndGet() > 5);

    Rectangle changed = new Rectangle();
    for (int y = 0; y < 180; y++) {
      for (int x = 0; x < 320; x++) {
        if (!Pixels.near(later.getRGB(x, y), new Color(marked.getRGB(x, y)))) {
          changed.add(x, y);
        }
      }
    }
    assertThat(changed).isEqualTo(new Rectangle());
  }

  @Test
  void beyondFortyNineOnlyThoseOnScreenAreDecodedAndATalkerComesOn() {
    open("video-layout=grid");
    for (int i = 0; i < 55; i++) {
      room.join("quiet" + i, new FakeLink(), new FakeLink(), new LipSync())
          .update(new Participant("", "", false, false, 1, null, null));
    }
    room.setTalking(IntStream.range(0, 55).mapToObj(i -> "quiet" + i).toList());
    room.setSpeaker("quiet0");
    room.setTalking(List.of());
    new Caller("red", Color.RED);
    AtomicInteger polls = new AtomicInteger();
    awaitCanvas(image -> polls.incrementAndGet() > 3);
    assertThat(registry.counter("telepresence.video.frames.decoded").count()).isZero();

    room.setTalking(List.of("red"));
    awaitCanvas(image -> shows(image, Color.RED));
  }
}
