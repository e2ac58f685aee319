package org.telepresence.media.playback;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;
import static org.bytedeco.ffmpeg.global.avutil.av_q2d;
import static org.telepresence.media.record.FfmpegProgram.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.bus.Refusal.Reason;
import org.telepresence.common.config.Settings;
import org.telepresence.media.natives.NativeObjects;
import org.telepresence.media.stream.VideoFeed;

class FilePlayerTest {
  private static final int RATE = 16_000;
  private static final int TICK = RATE / 100;

  /** Two seconds at 10 fps: black and silent, then white with a tone. */
  private static final String PICTURES =
      "-f lavfi -i color=white:s=64x64:r=10:d=2,drawbox=t=fill:enable='lt(t,1)'";

  private static final String SOUND = "-f lavfi -i aevalsrc='0.5*sin(6283*t)*gte(t,1)':d=2";

  @TempDir static Path outside;
  private static Path folder;
  private static Settings settings;

  /** Stands for both mixers, and moves the clock on only when the pictures have kept up. */
  private static final class Room implements VideoFeed {
    final List<Double> shownAt = new CopyOnWriteArrayList<>();
    volatile double now;
    volatile double lightAt = -1;
    volatile double pixelShape;
    volatile boolean feedClosed;
    double toneAt = -1;
    int samplesHeard;

    void play(FilePlayer player) {
      CompletableFuture<Void> ended = player.start(player.hasVideo() ? this : null);
      short[] samples = new short[TICK];
      while (!ended.isDone()) {
        boolean pictureDue = player.hasVideo() && shownAt.size() < Math.min(20, now * 10 - 0.35);
        int count = pictureDue ? 0 : player.read(samples, TICK);
        for (int i = 0; i < count && toneAt < 0; i++) {
          toneAt = Math.abs(samples[i]) > 4000 ? (double) (samplesHeard + i) / RATE : -1;
        }
        samplesHeard += count;
        now = player.playedSeconds();
        if (count == 0) {
          LockSupport.parkNanos(200_000);
        }
      }
    }

    @Override
    public void show(AVFrame picture) {
      shownAt.add(now);
      pixelShape = av_q2d(picture.sample_aspect_ratio());
      if (lightAt < 0 && (picture.data(0).get(0) & 0xff) > 128) {
        lightAt = now;
      }
    }

    @Override
    public void close() {
      feedClosed = true;
    }
  }

  @BeforeAll
  static void makeFolder() throws Exception {
    folder = Files.createDirectory(outside.resolve("play"));
    settings = Settings.defaults().with(Map.of("play-folder", folder.toString()));
    run("ffmpeg " + SOUND + " -ac 2 FILE", folder.resolve("tone.wav"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"clip.mp4", "clip.mkv"})
  void soundAndPictureAreInStep(String name) throws Exception {
    run("ffmpeg " + PICTURES + " " + SOUND + " FILE", folder.resolve(name));
    Room room = play(name);
    assertThat(room.shownAt).hasSize(20);
    assertThat(room.toneAt).isCloseTo(1, within(0.04));
    assertThat(room.lightAt).isCloseTo(room.toneAt, within(0.05));
    assertThat(room.feedClosed).isTrue();
  }

  @Test
  void soundThatStartsLateKeepsItsPlace() throws Exception {
    run("ffmpeg " + PICTURES + " -itsoffset 0.5 " + SOUND + " FILE", folder.resolve("late.mkv"));
    assertThat(play("late.mkv").toneAt).isCloseTo(1.5, within(0.04));
  }

  @Test
  void aFileWithoutSoundKeepsTheMixersPace() throws Exception {
    run("ffmpeg " + PICTURES + " FILE", folder.resolve("mute.webm"));
    Room room = play("mute.webm");
    assertThat(room.lightAt).isCloseTo(1, within(0.05));
    assertThat(room.samplesHeard).isZero();
  }

  @Test
  void aSoundFileIsPlayedWhole() {
    Room room = play("tone.wav");
    assertThat(room.samplesHeard).isEqualTo(2 * RATE);
    assertThat(room.shownAt).isEmpty();
  }

  @Test
  void aTransportStreamGoesOnAfterALongDamagedStretch() throws Exception {
    Path file = folder.resolve("hole.ts");
    run("ffmpeg -f lavfi -i sine=d=20 -c:a mp2 -b:a 384k FILE", file);
    byte[] bytes = Files.readAllBytes(file);
    Arrays.fill(bytes, bytes.length / 2, bytes.length / 2 + 300_000, (byte) 0);
    Files.write(file, bytes);

    assertThat((double) play("hole.ts").samplesHeard / RATE).isCloseTo(20, within(0.1));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 60})
  void transportStreamsThatWereJoinedPlayOneAfterTheOther(int secondBeginsAt) throws Exception {
    Path joined = folder.resolve("joined" + secondBeginsAt + ".ts");
    Path second = folder.resolve("second" + secondBeginsAt + ".ts");
    run("ffmpeg " + PICTURES + " " + SOUND + " -t 1 FILE", joined);
    run(
        "ffmpeg " + PICTURES + " " + SOUND + " -ss 1 -output_ts_offset " + secondBeginsAt + " FILE",
        second);
    Files.write(joined, Files.readAllBytes(second), StandardOpenOption.APPEND);

    Room room = play(String.valueOf(joined.getFileName()));
    assertThat(room.toneAt).isCloseTo(1, within(0.1));
    assertThat(room.lightAt).isCloseTo(room.toneAt, within(0.1));
    assertThat(room.shownAt).hasSize(20);
  }

  /** Theora repeats a picture with empty packets, for which its decoder gives nothing. */
  @Test
  void aLongStillPictureIsNoJumpOfTheClock() throws Exception {
    Path file = folder.resolve("still.ogv");
    run(
        "ffmpeg -f lavfi -i color=white:s=64x64:r=2:d=14,drawbox=t=fill:enable='lt(t,13)' -g 64 -q:v 10 FILE",
        file);

    try (TrackReader track = TrackReader.open(file, AVMEDIA_TYPE_VIDEO)) {
      while ((track.next().data(0).get(0) & 0xff) < 128) {
        assertThat(track.seconds()).isLessThan(13);
      }
      assertThat(track.seconds()).isCloseTo(13, within(0.01));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {":c=FL+BL", " -af pan=11C|c0=c0|c4=c0|c7=c0|c10=c0"})
  void channelsThatFollowNoUsualLayoutAreHeard(String layout) throws Exception {
    String name = "layout" + layout.length() + ".wav";
    run("ffmpeg " + SOUND + layout + " FILE", folder.resolve(name));

    assertThat(play(name).toneAt).isCloseTo(1, within(0.04));
  }

  @Test
  void aTrackWithoutADecoderGivesWayToOneThatHasOne() throws Exception {
    Path file = folder.resolve("two.mkv");
    run(
        "ffmpeg " + SOUND + " -map 0 -map 0 -c:a:0 ac3 -c:a:1 flac -disposition:0 default FILE",
        file);
    Files.writeString(
        file, Files.readString(file, ISO_8859_1).replace("A_AC3", "A_XYZ"), ISO_8859_1);

    assertThat(play("two.mkv").toneAt).isCloseTo(1, within(0.04));
  }

  @ParameterizedTest
  @ValueSource(strings = {"webm", "mkv", "mp4"})
  void theContainerHasTheLastWordOnThePixelsShape(String container) throws Exception {
    Path square = folder.resolve("square." + container);
    run("ffmpeg " + PICTURES + " FILE", square);
    run("ffmpeg -i " + square + " -c copy -aspect 2 FILE", folder.resolve("wide." + container));

    assertThat(play("wide." + container).pixelShape).isEqualTo(2);
  }

  @Test
  void closingStopsItAndFreesTheFile() {
    long objects = NativeObjects.live();
    FilePlayer player = FilePlayer.open(settings, "tone.wav", RATE).join();
    CompletableFuture<Void> ended = player.start(null);
    player.close();
    ended.join();
    assertThat(player.read(new short[TICK], TICK)).isZero();
    assertThat(NativeObjects.live()).isLessThanOrEqualTo(objects);
  }

  @Test
  void onlyMediaFilesInsideTheFolderArePlayed() throws Exception {
    Path secret = Files.copy(folder.resolve("tone.wav"), outside.resolve("secret.wav"));
    Files.createSymbolicLink(folder.resolve("link.wav"), secret);
    Files.writeString(folder.resolve("list.mp4"), "ffconcat version 1.0\nfile link.wav\n");
    Files.writeString(
        folder.resolve("list.m3u8"),
        "#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\n../secret.wav\n#EXT-X-ENDLIST\n");
    Files.createFile(folder.resolve("empty.mp4"));
    for (String name :
        List.of(
            "../secret.wav",
            secret.toString(),
            "../absent",
            "link.wav",
            "list.mp4",
            "list.m3u8",
            "empty.mp4",
            ".")) {
      assertRefused(settings, name, Reason.INVALID);
    }
    for (String name : List.of("absent.mp4", "file:" + secret, "concat:tone.wav", "a\0b")) {
      assertRefused(settings, name, Reason.NOT_FOUND);
    }
    assertRefused(Settings.defaults(), "tone.wav", Reason.FORBIDDEN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mp4", "ts"})
  void aPictureAboveTheLimitIsRefusedRatherThanLeftOut(String container) throws Exception {
    String command =
        "ffmpeg -f lavfi -i color=white:s=%s:r=10:d=0.1 -f lavfi -i sine=d=0.1 -c:v libx264 -preset ultrafast FILE";
    run(command.formatted("4096x2304"), folder.resolve("large." + container));
    run(command.formatted("4096x2320"), folder.resolve("larger." + container));

    FilePlayer player = FilePlayer.open(settings, "large." + container, RATE).join();
    Room room = new Room();
    CompletableFuture<Void> ended = player.start(room);
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> player.read(new short[RATE], RATE) == 0 && ended.isDone());

    assertThat(room.shownAt).hasSize(1);
    assertThatThrownBy(FilePlayer.open(settings, "larger." + container, RATE)::join)
        .hasMessageContaining("larger than 4096x2304");
  }

  private static Room play(String name) {
    Room room = new Room();
    room.play(FilePlayer.open(settings, name, RATE).join());
    return room;
  }

  private static void assertRefused(Settings with, String name, Reason reason) {
    assertThatThrownBy(FilePlayer.open(with, name, RATE)::join, name)
        .cause()
        .isInstanceOfSatisfying(Refusal.class, it -> assertThat(it.reason()).isEqualTo(reason));
  }
}
