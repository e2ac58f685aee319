package org.telepresence.media.audio.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.PayloadFormat;
import org.telepresence.media.audio.Signals;
import org.telepresence.media.audio.dsp.PcmFormat;
import org.telepresence.media.natives.NativeObjects;

class CodecsTest {
  static List<Codec> codecs() {
    return AudioPayloadFuzz.CODECS;
  }

  @ParameterizedTest
  @MethodSource("codecs")
  void aToneSurvivesAtEveryPacketTime(Codec codec) {
    long before = NativeObjects.live();
    PayloadFormat format = new PayloadFormat(96, codec, codec.clockRate(), Map.of());
    for (int ptimeMs : new int[] {1, 30, 60, 500}) {
      Encoding encoding = Encoding.of(format, ptimeMs, new PcmFormat(48000, 1));
      int rate = encoding.pcm().rate();
      int frames = encoding.pcm().frames(encoding.packetMs());
      float[] sound = Signals.tone(rate, 440, -20, 0.42);
      byte[] payload = new byte[Encoder.MAX_PAYLOAD];
      try (Encoder encoder = Codecs.encoder(encoding);
          Decoder decoder = Codecs.decoder(format, encoding.pcm())) {
        for (int at = 0; at + frames <= sound.length; at += frames) {
          int length = encoder.encode(Arrays.copyOfRange(sound, at, at + frames), payload);
          assertThat(decoder.duration(payload, length)).isEqualTo(frames);
          assertThat(decoder.decode(payload, length, sound, at)).isTrue();
        }
      }
      assertThat(Signals.toneDb(Signals.cut(sound, rate, 0.15, 0.35), rate, 440))
          .isCloseTo(-20, within(3.0));
    }
    assertThat(NativeObjects.live()).isEqualTo(before);
  }

  @Test
  void aCodecWithoutItsLibraryIsNotOfferedAndItsPackageIsNamed() {
    List<String> console = new ArrayList<>();
    Consumer<Codec> trial =
        codec -> {
          if (codec != Codec.PCMU) {
            throw new UnsatisfiedLinkError();
          }
        };
    assertThat(
            Codecs.available(
                List.of(Codec.G729, Codec.PCMU, Codec.GSM, Codec.VP8), console::add, trial))
        .containsExactly(Codec.PCMU);
    assertThat(console)
        .containsExactly(
            "Codec g729 is not offered: install the package libbcg729-0",
            "Codec gsm is not offered: install the package libgsm1");
  }

  /** RFC 4867 section 4.3.5.1: no mode request, and one good frame at 7.4 kbit/s of 148 bits. */
  @Test
  void bandwidthEfficientAmrIsLaidOutAsInTheRfcsExample() {
    byte[] frame = HexFormat.of().parseHex("24" + "ff".repeat(18) + "f0");
    byte[] payload = new byte[20];
    assertThat(new AmrPayload(false).writeFrame(frame, 1, 0, payload)).isEqualTo(20);
    assertThat(HexFormat.of().formatHex(payload)).isEqualTo("f27f" + "ff".repeat(17) + "fc");
  }

  @Test
  void g729TakesASilenceDescriptorAfterItsFrames() {
    try (Decoder decoder = G729.decoder()) {
      assertThat(decoder.duration(new byte[22], 22)).isEqualTo(240);
      assertThat(decoder.decode(new byte[22], 22, new float[240], 0)).isTrue();
      assertThat(decoder.startsPause(new byte[22], 22)).isTrue();
      assertThat(decoder.duration(new byte[23], 23)).isEqualTo(-1);
    }
  }

  @Property(seed = "1", tries = 200)
  void amrFramesRoundTrip(
      @ForAll boolean aligned,
      @ForAll @Size(min = 1, max = 6) List<@IntRange(max = 8) Integer> modes,
      @ForAll @Size(32) byte[] bits) {
    AmrPayload packing = new AmrPayload(aligned);
    byte[] payload = new byte[256];
    int length = 0;
    for (int i = 0; i < modes.size(); i++) {
      bits[0] = (byte) ((modes.get(i) << 3) | 4);
      length = packing.writeFrame(bits, modes.size(), i, payload);
    }
    assertThat(packing.frameCount(payload, length)).isEqualTo(modes.size());
    for (int i = 0; i < modes.size(); i++) {
      byte[] frame = new byte[32];
      int size = packing.readFrame(payload, modes.size(), i, frame);
      bits[0] = (byte) ((modes.get(i) << 3) | 4);
      assertThat(bits).startsWith(Arrays.copyOf(frame, size - 1));
    }
  }

  @Property(seed = "1", tries = 600)
  void noPayloadBreaksADecoder(@ForAll @Size(max = 101) byte[] data) {
    AudioPayloadFuzz.fuzzerTestOneInput(data);
  }
}
