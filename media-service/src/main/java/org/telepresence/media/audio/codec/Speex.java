package org.telepresence.media.audio.codec;

import static org.bytedeco.ffmpeg.global.avutil.av_opt_set_int;

import org.telepresence.media.audio.dsp.PcmFormat;

/** Speex in its three bands, through FFmpeg's libspeex. */
final class Speex {
  private static final int FRAME_MS = 20;
  private static final int QUALITY = 8;

  private Speex() {}

  static Decoder decoder(PcmFormat format) {
    FfmpegCodec codec = FfmpegCodec.decoder("libspeex", format.rate());
    int frameSize = format.frames(FRAME_MS);
    byte[] frame = new byte[SpeexPayload.MAX_FRAME_BYTES];
    return new Decoder() {
      @Override
      public PcmFormat format() {
        return format;
      }

      @Override
      public int duration(byte[] payload, int length) {
        int count = SpeexPayload.frameCount(payload, length);
        return count < 0 ? -1 : count * frameSize;
      }

      @Override
      public boolean decode(byte[] payload, int length, float[] out, int at) {
        int count = SpeexPayload.frameCount(payload, length);
        int start = 0;
        for (int i = 0; i < count; i++) {
          int end = SpeexPayload.frameEnd(payload, length, start);
          int size = SpeexPayload.copyFrame(payload, start, end, frame);
          if (!codec.decode(frame, size, out, at + i * frameSize, frameSize)) {
            return false;
          }
          start = end;
        }
        return true;
      }

      @Override
      public void close() {
        codec.close();
      }
    };
  }

  static Encoder encoder(Encoding encoding) {
    int frameSize = encoding.pcm().frames(FRAME_MS);
    FfmpegCodec codec =
        FfmpegCodec.encoder(
            "libspeex",
            encoding.pcm().rate(),
            context -> {
              av_opt_set_int(context.priv_data(), "cbr_quality", QUALITY, 0);
              av_opt_set_int(
                  context.priv_data(), "frames_per_packet", encoding.packetMs() / FRAME_MS, 0);
            });
    return new Encoder() {
      @Override
      public int encode(float[] samples, byte[] payload) {
        int length = 0;
        for (int from = 0; from < samples.length; from += frameSize) {
          length = codec.encode(samples, from, payload);
        }
        return length;
      }

      @Override
      public void close() {
        codec.close();
      }
    };
  }
}
