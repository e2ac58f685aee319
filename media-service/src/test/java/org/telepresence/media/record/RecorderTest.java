package org.telepresence.media.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.telepresence.media.record.FfmpegProgram.numbersAfter;
import static org.telepresence.media.record.FfmpegProgram.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.telepresence.media.natives.NativeObjects;

/** Recordings made in simulated time, and judged by the {@code ffmpeg} program. */
class RecorderTest {
  @TempDir Path folder;
  private final FaultyDisk disk = new FaultyDisk();

  @ParameterizedTest
  @CsvSource({"mp4,600", "mkv,20", "webm,20", "avi,20"})
  void soundAndPictureStayInStep(String container, int seconds) throws Exception {
    try (SimulatedRoom room = room(container)) {
      room.sampleRate = 16_000;
      room.signal = now -> (now >= 2 && now < 3) || now >= seconds;
      room.runUntil(5);
      // Each mixer misses some ticks, as on an overloaded machine.
      room.sound = false;
      room.runUntil(5.3);
      room.sound = true;
      room.pictures = false;
      room.runUntil(7);
      room.pictures = true;
      room.runUntil(seconds + 1);
      assertStartsAt(room.stop(), 2, seconds);
      assertThat(room.failures).isEmpty();
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"mkv", "webm", "avi"})
  void theOtherContainersStayInStepForTenMinutes(String container) throws Exception {
    soundAndPictureStayInStep(container, 600);
  }

  @ParameterizedTest
  @CsvSource({"mp4, 1", "mkv, 1", "webm, 1", "avi, 1", "mkv, 10"})
  void aToneComesOutCleanOnItsOwnSide(String container, int ticksPerMix) throws Exception {
    try (SimulatedRoom room = room("10", Map.of("record-file-ext", container, "audio-dim", "3d"))) {
      room.channels = 2;
      room.sampleRate = 32_000;
      room.ticksPerMix = ticksPerMix;
      room.runUntil(4);
      String notch = "bandreject=f=1000:w=1:c=FC,".repeat(2);
      String graph = "pan=3.0|c0=c0|c1=c1|c2=c0," + notch + "atrim=1:3,astats";
      List<Double> levels =
          numbersAfter(
              "RMS level dB:",
              run("ffmpeg -i FILE -af " + graph + " -f null -", room.stop())
                  .replace("-inf", "-200"));
      assertThat(levels.get(0)).as("left").isCloseTo(-9.2, within(0.5));
      assertThat(levels.get(1)).as("right").isLessThan(-45);
      assertThat(levels.get(2)).as("left without the tone").isLessThan(-45);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"mp4", "mkv", "webm", "avi"})
  void aFileThatIsNeverClosedHoldsItsSoundEvenWithoutPictures(String container) throws Exception {
    try (SimulatedRoom room = room(container)) {
      room.pictures = false;
      room.runUntil(5.4);
      room.catchUp(0);
      Path asIfKilled = Files.copy(room.file(), folder.resolve("copy." + container));
      assertThat(secondsOfSound(asIfKilled)).isBetween(4.2, 5.5);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 3})
  void aClosedMp4IsAnOrdinaryOneWithTheSamplesOfItsFragments(double picturesFrom) throws Exception {
    try (SimulatedRoom room = room("mp4")) {
      room.signal = now -> now % 2 > 1;
      room.pictures = false;
      room.runUntil(picturesFrom);
      room.pictures = true;
      room.runUntil(25);
      room.catchUp(0);
      Path fragmented = Files.copy(room.file(), folder.resolve("copy.mp4"));
      Path closed = room.stop();

      String boxes = run("ffprobe -v trace FILE", closed);
      assertThat(boxes).contains("type:'co64'").doesNotContain("type:'moof'", "type:'mvex'");
      assertThat(numbersAfter("Duration: 00:00:", boxes).get(0)).isCloseTo(25, within(0.1));
      for (String track : List.of("v", "a")) {
        String packets =
            "ffprobe -v error -show_data_hash crc32 -of csv -select_streams "
                + track
                + " -show_entries packet=pts,size,pos,flags,data_hash FILE";
        List<String> before = run(packets, fragmented).lines().toList();
        assertThat(before).hasSizeGreaterThan(300);
        // The first line differs in how it notes the encoder's delay.
        assertThat(run(packets, closed).lines().toList())
            .containsSequence(before.subList(2, before.size()));
      }
      assertThat(run("ffmpeg -v error -ss 20 -i FILE -f null -", closed)).isEmpty();
    }
  }

  @Test
  void anMp4WithNoRoomForItsIndexStillPlays() throws Exception {
    try (SimulatedRoom room = room("mp4")) {
      room.runUntil(60);
      room.catchUp(0);
      long bytesPerSecond = Files.size(room.file()) / 60;
      disk.capacity = Files.size(room.file()) + 2 * bytesPerSecond;

      assertThat(secondsOfSound(room.stop())).isCloseTo(60, within(0.1));
      assertThat(room.failures)
          .containsExactly("cannot write to record-folder: No space left on device");
    }
  }

  @Test
  void picturesMayStartLater() throws Exception {
    try (SimulatedRoom room = room("mp4")) {
      room.signal = now -> now >= 4;
      room.pictures = false;
      room.runUntil(3);
      room.pictures = true;
      room.runUntil(5);
      assertStartsAt(room.stop(), 4);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"mp4", "mkv", "webm", "avi"})
  void aFullDiskStopsItAndKeepsWhatWasWritten(String container) throws Exception {
    long objects = NativeObjects.live();
    try (SimulatedRoom room = room(container)) {
      room.runUntil(4);
      room.catchUp(0);
      disk.capacity = Files.size(room.file()) + 100;
      room.runUntil(6);
      assertThat(secondsOfSound(room.stop())).isBetween(3.0, 4.7);
      assertThat(room.failures)
          .containsExactly("cannot write to record-folder: No space left on device");
    }
    assertThat(NativeObjects.live()).isLessThanOrEqualTo(objects);
  }

  @Test
  void aHangingDiskLosesPicturesFirstAndNeverBlocksTheMixers() throws Exception {
    try (SimulatedRoom room = room("mkv")) {
      room.runUntil(2);
      disk.responsive = new CompletableFuture<>();
      room.waitsForRecorder = false;
      room.runUntil(10);
      List<String> afterEightSeconds = List.copyOf(room.failures);
      room.runUntil(60);
      disk.responsive.complete(null);
      assertThat(afterEightSeconds).isEmpty();
      assertThat(room.failures).singleElement().asString().contains("the disk is too slow");
      assertThat(room.metrics.get("telepresence.recording.frames.dropped").counter().count())
          .isPositive();
      assertThat(secondsOfSound(room.stop())).isBetween(11.5, 20.0);
    }
  }

  @Test
  void anMp4GoesOnInANewFileAfterSixHours() throws Exception {
    try (SimulatedRoom room = room("mp4")) {
      room.runUntil(2);
      room.jumpTo(6 * 3600);
      room.runUntil(6 * 3600 + 3);

      assertThat(room.stop()).hasFileName("10-2.mp4");
      assertThat(secondsOfSound(folder.resolve("10.mp4"))).isCloseTo(2, within(0.1));
      assertThat(secondsOfSound(room.file())).isCloseTo(3, within(0.1));
    }
  }

  @Test
  void aBridgeIdCannotLeaveTheFolderOrReplaceAFile() throws Exception {
    Path earlier = Files.writeString(folder.resolve("%2E.%2Fout.mp4"), "earlier");
    try (SimulatedRoom room = room("../out", Map.of())) {
      assertThat(room.stop()).isEqualTo(folder.resolve("%2E.%2Fout-2.mp4"));
      assertThat(run("ffmpeg -v error -i FILE -f null -", room.file())).isEmpty();
    }
    assertThat(earlier).hasContent("earlier");
  }

  @Test
  void aFolderThatCannotBeMadeIsAClearError() throws Exception {
    Path file = Files.createFile(folder.resolve("file"));
    try (SimulatedRoom room = room("10", Map.of("record-folder", file.toString()))) {
      assertThat(room.failures).containsExactly("cannot write to record-folder: Not a directory");
    }
  }

  private SimulatedRoom room(String container) {
    return room("10", Map.of("record-file-ext", container));
  }

  private SimulatedRoom room(String bridgeId, Map<String, String> settings) {
    return new SimulatedRoom(folder, bridgeId, settings, disk);
  }

  /** Checks when the signal comes on in each track, and that the file reads without a complaint. */
  private static void assertStartsAt(Path file, double... seconds) throws Exception {
    String output =
        run(
            "ffmpeg -v level+info -i FILE -vf blackdetect=d=0.5 -af silencedetect=n=0.1:d=0.5 -f null -",
            file);
    assertThat(output).doesNotContain("[error]", "[fatal]");
    List<Double> light = numbersAfter("black_end:", output);
    List<Double> tone = numbersAfter("silence_end:", output);
    System.out.println(file.getFileName() + ": light at " + light + " s, tone at " + tone + " s");
    assertThat(light).hasSize(seconds.length);
    assertThat(tone).hasSize(seconds.length);
    for (int i = 0; i < seconds.length; i++) {
      assertThat(light.get(i)).isCloseTo(seconds[i], within(0.04));
      assertThat(tone.get(i)).isCloseTo(light.get(i), within(0.04));
    }
  }

  private static double secondsOfSound(Path file) throws Exception {
    String output = run("ffmpeg -v level+info -i FILE -af astats -f null -", file);
    assertThat(output).doesNotContain("[error]", "[fatal]");
    return numbersAfter("Number of samples:", output).get(0) / 48_000;
  }
}
