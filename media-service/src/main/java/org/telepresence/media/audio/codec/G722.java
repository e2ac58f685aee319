package org.telepresence.media.audio.codec;

import org.telepresence.media.audio.dsp.PcmFormat;

/** G.722 at 64 kbit/s through FFmpeg: one byte for two samples (RFC 3551 section 4.5.2). */
final class G722 {
  private static final PcmFormat FORMAT = new PcmFormat(16000, 1);

  private G722() {}

  static Decoder decoder() {
    FfmpegCodec codec = FfmpegCodec.decoder("g722", FORMAT.rate());
    return new Decoder() {
      @Override
      public PcmFormat format() {
        return FORMAT;
      }

      @Override
      public int duration(byte[] payload, int length) {
        return 2 * length;
      }

      @Override
      public boolean decode(byte[] payload, int length, float[] out, int at) {
        return codec.decode(payload, length, out, at, 2 * length);
      }

      @Override
      public void close() {
        codec.close();
      }
    };
  }

  static Encoder encoder(Encoding encoding) {
    FfmpegCodec codec =
        FfmpegCodec.encoder(
            "g722",
            FORMAT.rate(),
            context -> context.frame_size(FORMAT.frames(encoding.packetMs())));
    return new Encoder() {
      @Override
      public int encode(float[] samples, byte[] payload) {
        return codec.encode(samples, 0, payload);
      }

      @Override
      public void close() {
        codec.close();
      }
    };
  }
}
