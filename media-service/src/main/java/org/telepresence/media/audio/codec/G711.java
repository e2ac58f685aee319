package org.telepresence.media.audio.codec;

import org.telepresence.media.audio.dsp.Pcm;
import org.telepresence.media.audio.dsp.PcmFormat;

/** G.711 by table. It has no state, so one instance of each law serves everybody. */
final class G711 implements Decoder, Encoder {
  static final G711 MU_LAW = new G711(false);
  static final G711 A_LAW = new G711(true);

  private static final int UNUSED_BITS = 2;

  private final float[] values = new float[256];
  private final byte[] codes = new byte[65536 >> UNUSED_BITS];

  private G711(boolean aLaw) {
    for (int code = 0; code < values.length; code++) {
      values[code] = Pcm.toFloat(aLaw ? expandA(code) : expandMu(code));
    }
    for (int i = 0; i < codes.length; i++) {
      int sample = (short) (i << UNUSED_BITS);
      codes[i] = (byte) (aLaw ? compressA(sample) : compressMu(sample));
    }
  }

  @Override
  public PcmFormat format() {
    return PcmFormat.NARROWBAND;
  }

  @Override
  public int duration(byte[] payload, int length) {
    return length;
  }

  @Override
  public boolean decode(byte[] payload, int length, float[] out, int at) {
    for (int i = 0; i < length; i++) {
      out[at + i] = values[payload[i] & 0xFF];
    }
    return true;
  }

  @Override
  public int encode(float[] samples, byte[] payload) {
    for (int i = 0; i < samples.length; i++) {
      payload[i] = codes[(Pcm.toShort(samples[i]) & 0xFFFF) >> UNUSED_BITS];
    }
    return samples.length;
  }

  @Override
  public boolean copyStateFrom(Encoder other) {
    return true;
  }

  @Override
  public void close() {}

  private static int expandMu(int code) {
    int bits = ~code;
    int size = ((((bits & 15) << 3) + 132) << ((bits >> 4) & 7)) - 132;
    return (bits & 0x80) != 0 ? -size : size;
  }

  private static int compressMu(int sample) {
    int size = Math.min(Math.abs(sample) + 132, 32767);
    int segment = 24 - Integer.numberOfLeadingZeros(size);
    return ~((sample < 0 ? 0x80 : 0) | (segment << 4) | ((size >> (segment + 3)) & 15));
  }

  private static int expandA(int code) {
    int bits = code ^ 0x55;
    int segment = (bits >> 4) & 7;
    int step = ((bits & 15) << 4) + 8;
    int size = segment == 0 ? step : (step + 256) << (segment - 1);
    return (bits & 0x80) != 0 ? size : -size;
  }

  private static int compressA(int sample) {
    int size = sample < 0 ? ~sample : sample;
    int segment = Math.max(0, 24 - Integer.numberOfLeadingZeros(size));
    int step = (size >> (Math.max(1, segment) + 3)) & 15;
    return ((sample < 0 ? 0 : 0x80) | (segment << 4) | step) ^ 0x55;
  }
}
