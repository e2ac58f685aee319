package org.telepresence.media.audio.codec;

import org.telepresence.media.audio.dsp.Pcm;
import org.telepresence.media.audio.dsp.PcmFormat;

/**
 * A narrowband codec whose payload is a row of equal frames (RFC 3551 section 4.4). An instance
 * serves one direction.
 */
abstract class FrameCodec implements Decoder, Encoder {
  /** One frame's sound. */
  final short[] sound;

  /** One frame's code. */
  final byte[] code;

  FrameCodec(int frameSamples, int frameBytes) {
    sound = new short[frameSamples];
    code = new byte[frameBytes];
  }

  /** Fills {@link #code} from {@link #sound}. */
  abstract void encodeFrame();

  /** Fills {@link #sound} from {@link #code}, or returns false if that is damaged. */
  abstract boolean decodeFrame();

  /** Fills {@link #sound} for a lost frame, or returns false if the codec cannot. */
  boolean concealFrame() {
    return false;
  }

  @Override
  public abstract void close();

  @Override
  public PcmFormat format() {
    return PcmFormat.NARROWBAND;
  }

  @Override
  public int duration(byte[] payload, int length) {
    return length % code.length == 0 ? length / code.length * sound.length : -1;
  }

  @Override
  public boolean decode(byte[] payload, int length, float[] out, int at) {
    for (int i = 0; i < length / code.length; i++) {
      System.arraycopy(payload, i * code.length, code, 0, code.length);
      if (!decodeFrame()) {
        return false;
      }
      copySound(out, at + i * sound.length);
    }
    return true;
  }

  @Override
  public int conceal(float[] out, int at, int frames) {
    if (!concealFrame()) {
      return 0;
    }
    copySound(out, at);
    return sound.length;
  }

  @Override
  public int encode(float[] samples, byte[] payload) {
    int length = 0;
    for (int from = 0; from < samples.length; from += sound.length) {
      for (int i = 0; i < sound.length; i++) {
        sound[i] = Pcm.toShort(samples[from + i]);
      }
      encodeFrame();
      System.arraycopy(code, 0, payload, length, code.length);
      length += code.length;
    }
    return length;
  }

  final void copySound(float[] out, int at) {
    for (int i = 0; i < sound.length; i++) {
      out[at + i] = Pcm.toFloat(sound[i]);
    }
  }
}
