package org.telepresence.media.audio.prompt;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.util.Arrays;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.UnsupportedAudioFileException;
import org.telepresence.media.audio.dsp.Pcm;
import org.telepresence.media.audio.dsp.PcmFormat;
import org.telepresence.media.audio.dsp.Resampler;

/** A short mono sound at one of the codec rates. */
public record Clip(PcmFormat format, float[] samples) {
  private static final int MAX_SECONDS = 60;

  /** Reads a WAV file. The exception's message says what is wrong with it. */
  public static Clip read(InputStream wav) throws IOException {
    try (AudioInputStream file = AudioSystem.getAudioInputStream(new BufferedInputStream(wav))) {
      int rate = Math.round(file.getFormat().getSampleRate());
      int channels = file.getFormat().getChannels();
      if (rate < 8000 || rate > 192_000 || channels > 2) {
        throw new IOException("expected mono or stereo at 8000 to 192000 Hz");
      }
      int most = 2 * channels * rate * MAX_SECONDS;
      AudioFormat plain = new AudioFormat(rate, 16, channels, true, false);
      // The stream gives only whole frames; asking for part of one would never end.
      byte[] bytes =
          AudioSystem.getAudioInputStream(plain, file).readNBytes(most + plain.getFrameSize());
      if (bytes.length > most) {
        throw new IOException("longer than " + MAX_SECONDS + " s");
      }
      return atCodecRate(mono(bytes, channels), rate);
    } catch (UnsupportedAudioFileException | IllegalArgumentException e) {
      throw new IOException("expected a WAV file with PCM, float or G.711 samples", e);
    }
  }

  private static float[] mono(byte[] bytes, int channels) {
    ShortBuffer samples = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
    float[] mono = new float[samples.remaining() / channels];
    for (int i = 0; i < mono.length * channels; i++) {
      mono[i / channels] += Pcm.toFloat(samples.get(i)) / channels;
    }
    return mono;
  }

  private static Clip atCodecRate(float[] samples, int rate) {
    PcmFormat format = new PcmFormat(PcmFormat.rateFor(rate), 1);
    if (format.rate() == rate) {
      return new Clip(format, samples);
    }
    // Whole seconds give a whole number of frames at any rate.
    int seconds = samples.length / rate + 1;
    float[] converted = new float[seconds * format.rate()];
    new Resampler(new PcmFormat(rate, 1), format.rate(), rate, seconds * rate)
        .process(Arrays.copyOf(samples, seconds * rate), converted);
    return new Clip(
        format, Arrays.copyOf(converted, (int) ((long) samples.length * format.rate() / rate)));
  }
}
