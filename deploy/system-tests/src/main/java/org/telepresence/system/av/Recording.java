package org.telepresence.system.av;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Io;
import org.telepresence.system.process.Program;

/** Interleaved 16-bit sound. Levels are in dB below a full-scale sine, of the channels' mean. */
public record Recording(short[] samples, int sampleRate, int channels) {
  /** The level of digital silence and of an empty recording. */
  public static final double FLOOR_DB = -120;

  /** A tone above this counts as heard; {@link Sound#tone(int)} is sent at -14. */
  public static final double HEARD_DB = -30;

  /** Reads raw little-endian samples. */
  public static Recording ofPcm(byte[] pcm, int sampleRate, int channels) {
    short[] samples = new short[pcm.length / 2 / channels * channels];
    ByteBuffer.wrap(pcm).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer().get(samples);
    return new Recording(samples, sampleRate, channels);
  }

  /** Decodes the sound of any media file with the ffmpeg program. */
  public static Recording read(Path file, int sampleRate, int channels) {
    Path pcm = Folders.temporary("sound").resolve("sound.pcm");
    Program.run(
        "ffmpeg",
        "-v",
        "error",
        "-i",
        file.toString(),
        "-vn",
        "-ar",
        "" + sampleRate,
        "-ac",
        "" + channels,
        "-f",
        "s16le",
        pcm.toString());
    return ofPcm(Io.get(() -> Files.readAllBytes(pcm)), sampleRate, channels);
  }

  public int frames() {
    return samples.length / channels;
  }

  public Duration duration() {
    return Duration.ofNanos(frames() * 1_000_000_000L / sampleRate);
  }

  /** One channel alone; 0 is the left. */
  public Recording channel(int channel) {
    short[] one = new short[frames()];
    for (int i = 0; i < one.length; i++) {
      one[i] = samples[i * channels + channel];
    }
    return new Recording(one, sampleRate, 1);
  }

  public Recording slice(int fromFrame, int toFrame) {
    return new Recording(
        Arrays.copyOfRange(samples, fromFrame * channels, toFrame * channels),
        sampleRate,
        channels);
  }

  /** The end of the recording, or all of it if it is shorter. */
  public Recording last(Duration window) {
    return slice((int) Math.max(0, frames() - window.toMillis() * sampleRate / 1000), frames());
  }

  /** The level at one frequency: the mean power over Hann windows of 100 ms. */
  public double levelDb(int hz) {
    int window = Math.min(frames(), sampleRate / 10);
    return decibels(
        IntStream.range(0, window == 0 ? 0 : frames() / window)
            .mapToDouble(index -> power(hz, index * window, window))
            .average()
            .orElse(0));
  }

  /** The level of everything in it. */
  public double levelDb() {
    return decibels(
        2 * IntStream.range(0, frames()).mapToDouble(i -> mono(i) * mono(i)).average().orElse(0));
  }

  public boolean hasTones(int... frequencies) {
    return IntStream.of(frequencies).allMatch(hz -> levelDb(hz) > HEARD_DB);
  }

  /** The longest stretch in which a tone is not heard, in steps of 10 ms. */
  public Duration longestGap(int hz) {
    int step = sampleRate / 100;
    int longest = 0;
    int run = 0;
    for (int from = 0; from + step <= frames(); from += step) {
      run = decibels(power(hz, from, step)) > HEARD_DB ? 0 : run + 1;
      longest = Math.max(longest, run);
    }
    return Duration.ofMillis(10L * longest);
  }

  public void saveWav(Path file) {
    ByteBuffer pcm = ByteBuffer.allocate(2 * samples.length).order(ByteOrder.LITTLE_ENDIAN);
    pcm.asShortBuffer().put(samples);
    AudioFormat format = new AudioFormat(sampleRate, 16, channels, true, false);
    AudioInputStream stream =
        new AudioInputStream(new ByteArrayInputStream(pcm.array()), format, frames());
    Io.run(() -> AudioSystem.write(stream, AudioFileFormat.Type.WAVE, file.toFile()));
  }

  @Override
  public String toString() {
    return String.format("%d ms of sound at %.1f dB", duration().toMillis(), levelDb());
  }

  /** Goertzel's algorithm. */
  private double power(int hz, int from, int count) {
    double coefficient = 2 * Math.cos(2 * Math.PI * hz / sampleRate);
    double previous = 0;
    double earlier = 0;
    for (int i = 0; i < count; i++) {
      double hann = 1 - Math.cos(2 * Math.PI * i / count);
      double next = hann * mono(from + i) + coefficient * previous - earlier;
      earlier = previous;
      previous = next;
    }
    return 4
        * (previous * previous + earlier * earlier - coefficient * previous * earlier)
        / count
        / count;
  }

  private double mono(int frame) {
    return (samples[frame * channels] + samples[(frame + 1) * channels - 1]) / 65_536.0;
  }

  private static double decibels(double power) {
    return power <= 0 ? FLOOR_DB : Math.max(FLOOR_DB, 10 * Math.log10(power));
  }
}
