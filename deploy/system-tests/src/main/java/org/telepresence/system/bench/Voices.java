package org.telepresence.system.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.telepresence.system.av.AudioCodec;
import org.telepresence.system.av.OpusAudio;
import org.telepresence.system.av.Recording;

/**
 * Read speech from Debian's pocketsphinx-testdata, and room noise, encoded once in 20 ms packets.
 */
final class Voices {
  static final int TALKERS = 3;
  static final int PACKETS_PER_SECOND = 50;

  /** What libopus does unless told otherwise. */
  static final int DEFAULT_COMPLEXITY = 9;

  private static final String SPEECH =
      "/usr/share/pocketsphinx/test/data/librivox/sense_and_sensibility_01_austen_64kb-0%d.wav";
  private static final List<Integer> READINGS = List.of(870, 890, 920);
  private static final double NOISE_RMS = 60;
  private static final Map<AudioCodec, Voices> ENCODED = new EnumMap<>(AudioCodec.class);

  private final List<List<byte[]>> speech;
  private final List<byte[]> noise;

  private Voices(AudioCodec codec) {
    speech =
        IntStream.range(0, TALKERS)
            .mapToObj(talker -> encode(codec, speech(talker, codec.sampleRate)))
            .toList();
    noise = encode(codec, roomNoise(codec.sampleRate));
  }

  static Voices in(AudioCodec codec) {
    return ENCODED.computeIfAbsent(codec, Voices::new);
  }

  static Recording speech(int talker, int sampleRate) {
    return Recording.read(Path.of(SPEECH.formatted(READINGS.get(talker))), sampleRate, 1);
  }

  /** What the n-th caller of a bridge sends: the first three talk, the rest send noise. */
  List<byte[]> of(int caller) {
    if (caller < TALKERS) {
      return speech.get(caller);
    }
    List<byte[]> shifted = new ArrayList<>(noise);
    Collections.rotate(shifted, 37 * caller);
    return shifted;
  }

  /** Ten seconds of noise at -55 dBFS that falls off above 500 Hz. */
  private static Recording roomNoise(int sampleRate) {
    Random random = new Random(1);
    double memory = Math.exp(-2 * Math.PI * 500 / sampleRate);
    short[] samples = new short[10 * sampleRate];
    double value = 0;
    for (int i = 0; i < samples.length; i++) {
      value = memory * value + Math.sqrt(1 - memory * memory) * random.nextGaussian();
      samples[i] = (short) Math.round(NOISE_RMS * value);
    }
    return new Recording(samples, sampleRate, 1);
  }

  private static List<byte[]> encode(AudioCodec codec, Recording sound) {
    int step = codec.sampleRate / PACKETS_PER_SECOND;
    try (AudioCodec.Coder coder =
        codec == AudioCodec.OPUS ? new OpusAudio(1, DEFAULT_COMPLEXITY) : codec.open(20)) {
      return IntStream.range(0, sound.frames() / step)
          .mapToObj(index -> coder.encode(sound.slice(index * step, (index + 1) * step).samples()))
          .toList();
    }
  }
}
