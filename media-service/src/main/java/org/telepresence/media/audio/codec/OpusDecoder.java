package org.telepresence.media.audio.codec;

import static org.lwjgl.system.MemoryUtil.NULL;

import org.lwjgl.util.opus.Opus;
import org.telepresence.media.audio.dsp.PcmFormat;
import org.telepresence.media.natives.NativeObjects;

/** libopus's decoder, with its concealment and in-band FEC (RFC 7587). */
final class OpusDecoder implements Decoder {
  private final PcmFormat format;
  private final long state;

  OpusDecoder(PcmFormat format) {
    this.format = format;
    this.state = Opus.nopus_decoder_create(format.rate(), format.channels(), NULL);
    if (state == NULL) {
      throw new IllegalStateException("cannot open an Opus decoder for " + format);
    }
    NativeObjects.opened();
  }

  /** The format, with its rate raised to the next that libopus works at. */
  static PcmFormat supported(PcmFormat format) {
    int rate = PcmFormat.rateFor(format.rate());
    return new PcmFormat(rate > 24000 ? 48000 : rate, format.channels());
  }

  @Override
  public PcmFormat format() {
    return format;
  }

  @Override
  public int duration(byte[] payload, int length) {
    int duration = OpusPayload.duration(payload, length);
    return duration < 0 ? -1 : duration / (48000 / format.rate());
  }

  @Override
  public boolean decode(byte[] payload, int length, float[] out, int at) {
    return run(payload, length, out, at, false);
  }

  @Override
  public int conceal(float[] out, int at, int frames) {
    int unit = format.rate() / 400;
    Scratch scratch = Scratch.get();
    int wanted = Math.max(1, frames / unit) * unit;
    int made =
        Math.max(0, Opus.nopus_decode_float(state, NULL, 0, scratch.samplesAddress, wanted, 0));
    scratch.samples.get(0, out, at, made * format.channels());
    return made;
  }

  @Override
  public boolean protectsPrevious(byte[] payload, int length) {
    return OpusPayload.hasRedundancy(payload, length);
  }

  @Override
  public boolean recoverPrevious(byte[] payload, int length, float[] out, int at) {
    return run(payload, length, out, at, true);
  }

  @Override
  public boolean looksQuiet(byte[] payload, int length) {
    return OpusPayload.looksQuiet(payload, length);
  }

  @Override
  public boolean startsPause(byte[] payload, int length) {
    return length <= 2;
  }

  @Override
  public void close() {
    Opus.opus_decoder_destroy(state);
    NativeObjects.closed();
  }

  private boolean run(byte[] payload, int length, float[] out, int at, boolean fec) {
    Scratch scratch = Scratch.get();
    scratch.bytes.put(0, payload, 0, length);
    int frames = duration(payload, length);
    int made =
        Opus.nopus_decode_float(
            state, scratch.bytesAddress, length, scratch.samplesAddress, frames, fec ? 1 : 0);
    if (made != frames) {
      return false;
    }
    scratch.samples.get(0, out, at, frames * format.channels());
    return true;
  }
}
