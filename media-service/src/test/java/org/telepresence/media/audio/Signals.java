package org.telepresence.media.audio;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.telepresence.media.audio.dsp.Pcm;
import org.telepresence.media.audio.dsp.PcmFormat;
import org.telepresence.media.audio.dsp.Resampler;
import org.telepresence.media.audio.prompt.Clip;

/** Makes and measures mono sound. Levels are RMS in dBov. */
public final class Signals {
  /** From Debian's pocketsphinx-testdata and codec2-examples. */
  static final String READER =
      "/usr/share/pocketsphinx/test/data/librivox/sense_and_sensibility_01_austen_64kb-0870.wav";

  static final String CARDS = "/usr/share/pocketsphinx/test/data/cards/005.wav";
  static final String SENTENCES = "/usr/share/codec2/raw/speech_orig_16k.wav";
  static final String MAN = "/usr/share/codec2/wav/hts1a.wav";
  static final String WOMAN = "/usr/share/codec2/wav/hts2a.wav";
  static final String RADIO = "/usr/share/codec2/wav/vk5qi.wav";

  private Signals() {}

  public static float[] tone(int rate, double hertz, double levelDb, double seconds) {
    float[] sound = new float[(int) Math.round(rate * seconds)];
    double peak = Math.sqrt(2) * Math.pow(10, levelDb / 20);
    for (int i = 0; i < sound.length; i++) {
      sound[i] = (float) (peak * Math.sin(2 * Math.PI * hertz * i / rate));
    }
    return sound;
  }

  /** Noise that falls by 6 dB an octave above the corner. */
  static float[] noise(int rate, double cornerHertz, double levelDb, double seconds, long seed) {
    Random random = new Random(seed);
    float[] sound = new float[(int) (rate * seconds)];
    double keep = Math.exp(-2 * Math.PI * cornerHertz / rate);
    double value = 0;
    for (int i = 0; i < sound.length; i++) {
      value = keep * value + random.nextFloat() + random.nextFloat() - 1;
      sound[i] = (float) value;
    }
    return atLevel(sound, levelDb);
  }

  /** A recording at -24 dBov. */
  static float[] speech(String file, int rate) {
    try (InputStream wav = Files.newInputStream(Path.of(file))) {
      Clip clip = Clip.read(wav);
      int ms = clip.samples().length / clip.format().frames(1);
      float[] sound = new float[new PcmFormat(rate, 1).frames(ms)];
      new Resampler(clip.format(), rate, rate, clip.format().frames(ms))
          .process(clip.samples(), sound);
      return atLevel(sound, -24);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static float[] atLevel(float[] sound, double levelDb) {
    float gain = (float) Math.pow(10, (levelDb - levelDb(sound)) / 20);
    for (int i = 0; i < sound.length; i++) {
      sound[i] *= gain;
    }
    return sound;
  }

  /** Adds the part to the sound from that sample on. */
  static float[] add(float[] sound, float[] part, int at) {
    for (int i = 0; i < part.length && at + i < sound.length; i++) {
      sound[at + i] += part[i];
    }
    return sound;
  }

  public static float[] cut(float[] sound, int rate, double fromSeconds, double toSeconds) {
    return Arrays.copyOfRange(
        sound, (int) Math.round(fromSeconds * rate), (int) Math.round(toSeconds * rate));
  }

  public static double levelDb(float[] sound) {
    return Pcm.levelDb(sound, 0, sound.length);
  }

  /** The level at one frequency, through a Hann window. */
  public static double toneDb(float[] sound, int rate, double hertz) {
    double coefficient = 2 * Math.cos(2 * Math.PI * hertz / rate);
    double last = 0;
    double before = 0;
    for (int i = 0; i < sound.length; i++) {
      double next =
          sound[i] * (1 - Math.cos(2 * Math.PI * i / sound.length)) + coefficient * last - before;
      before = last;
      last = next;
    }
    double energy = last * last + before * before - coefficient * last * before;
    return 10 * Math.log10(2 * energy / sound.length / sound.length + 1e-14);
  }

  /** The largest sample that is left once a notch has taken the tone out: a click stands out. */
  public static double clickSize(float[] sound, int rate, double hertz) {
    double coefficient = 2 * Math.cos(2 * Math.PI * hertz / rate);
    double largest = 0;
    for (int i = 2; i < sound.length; i++) {
      largest = Math.max(largest, Math.abs(sound[i] - coefficient * sound[i - 1] + sound[i - 2]));
    }
    return largest;
  }
}
