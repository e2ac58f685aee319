package org.telepresence.media.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.Prompt;
import org.telepresence.common.node.StartupException;
import org.telepresence.media.audio.dsp.Pcm;
import org.telepresence.media.audio.prompt.Clip;
import org.telepresence.media.audio.prompt.Prompts;

class PromptTest {
  @Test
  void aPromptReachesOneCallerAndSaysWhenItEnds() {
    try (SimulatedBridge bridge = new SimulatedBridge()) {
      SimulatedCaller asked = bridge.join("a", Codec.PCMU);
      SimulatedCaller other = bridge.join("b", Codec.PCMU);
      CompletableFuture<Void> first = asked.member.play(Prompt.ENTER_PIN);
      bridge.runUntil(1);
      assertThat(first).isNotDone();
      CompletableFuture<Void> second = asked.member.play(Prompt.GOODBYE);
      assertThat(first).isDone();
      bridge.runUntil(2.5);
      assertThat(second).isDone();
      assertThat(Signals.levelDb(asked.heard(0, 1.7))).isBetween(-30.0, -15.0);
      assertThat(Signals.levelDb(asked.heard(2, 2.5))).isLessThan(-90);
      assertThat(Signals.levelDb(other.heard(0, 2.5))).isLessThan(-90);
      CompletableFuture<Void> last = asked.member.play(Prompt.FULL);
      asked.member.close();
      assertThat(last).isDone();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"yes", "no"})
  void chimesReachEverybodyUnlessTurnedOff(String enabled) {
    try (SimulatedBridge bridge = new SimulatedBridge("audio-chimes-enabled=" + enabled)) {
      SimulatedCaller caller = bridge.join("a", Codec.G722);
      for (int i = 0; i < 50; i++) {
        bridge.room.play(Prompt.JOIN);
      }
      bridge.runUntil(0.4);
      double levelDb = Signals.levelDb(caller.heard(0, 0.3));
      assertThat(levelDb > -40).isEqualTo(enabled.equals("yes"));
      assertThat(levelDb).isLessThan(-20);
    }
  }

  @Test
  void aFileInThePromptsFolderReplacesTheBuiltInOne(@TempDir Path folder) throws IOException {
    float[] tone = Signals.tone(44100, 1000, -20, 0.5);
    ByteBuffer stereo = ByteBuffer.allocate(4 * tone.length);
    for (float sample : tone) {
      stereo.putShort(Pcm.toShort(sample)).putShort(Pcm.toShort(sample));
    }
    AudioSystem.write(
        new AudioInputStream(
            new ByteArrayInputStream(stereo.array()),
            new AudioFormat(44100, 16, 2, true, true),
            tone.length),
        AudioFileFormat.Type.WAVE,
        folder.resolve("enter-pin.wav").toFile());
    Prompts prompts = new Prompts(Optional.of(folder));
    Clip clip = prompts.get(Prompt.ENTER_PIN);
    assertThat(clip.samples()).hasSize(24000);
    assertThat(Signals.toneDb(clip.samples(), 48000, 1000)).isCloseTo(-20, within(0.2));
    assertThat(prompts.get(Prompt.WRONG_PIN).samples()).isNotEmpty();
  }

  @Test
  void anUnusableFileOrFolderStopsStartUpByName(@TempDir Path folder) throws IOException {
    assertThatThrownBy(() -> new Prompts(Optional.of(folder.resolve("absent"))))
        .isInstanceOf(StartupException.class)
        .hasMessageContaining("absent is not a folder");
    Files.writeString(folder.resolve("goodbye.wav"), "not sound");
    assertThatThrownBy(() -> new Prompts(Optional.of(folder)))
        .isInstanceOf(StartupException.class)
        .hasMessageContaining("goodbye.wav: expected a WAV file");
    Files.copy(Path.of("/usr/share/codec2/wav/ve9qrp.wav"), folder.resolve("enter-pin.wav"));
    assertThatThrownBy(() -> new Prompts(Optional.of(folder)))
        .hasMessageContaining("enter-pin.wav: longer than 60 s");
  }
}
