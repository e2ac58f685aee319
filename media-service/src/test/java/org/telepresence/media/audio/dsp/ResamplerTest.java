package org.telepresence.media.audio.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.telepresence.media.audio.Signals;

class ResamplerTest {
  @ParameterizedTest
  @CsvSource({"8000,48000", "48000,8000", "16000,8000", "32000,48000", "12000,16000"})
  void thePassBandIsFlatAndCleanAcrossBlocks(int from, int to) {
    for (double share : new double[] {0.05, 0.85}) {
      double hertz = share * Math.min(from, to) / 2;
      float[] out = convert(from, to, hertz);
      assertThat(Signals.toneDb(out, to, hertz)).isCloseTo(-10, within(0.1));
      assertThat(Signals.clickSize(out, to, hertz)).isLessThan(0.001);
    }
  }

  @ParameterizedTest
  @CsvSource({"48000,8000,4150", "48000,8000,9000", "16000,8000,7000", "48000,32000,16600"})
  void whatWouldAliasIsSeventyDecibelsDown(int from, int to, int hertz) {
    assertThat(Signals.levelDb(convert(from, to, hertz))).isLessThan(-80);
  }

  private static float[] convert(int from, int to, double hertz) {
    float[] in = Signals.tone(from, hertz, -10, 0.1);
    Resampler resampler = new Resampler(new PcmFormat(from, 1), to, to, from / 1000);
    float[] out = new float[to / 10];
    float[] block = new float[to / 1000];
    for (int ms = 0; ms < 100; ms++) {
      resampler.process(Arrays.copyOfRange(in, ms * from / 1000, (ms + 1) * from / 1000), block);
      System.arraycopy(block, 0, out, ms * block.length, block.length);
    }
    return Signals.cut(out, to, 0.02, 0.1);
  }
}
