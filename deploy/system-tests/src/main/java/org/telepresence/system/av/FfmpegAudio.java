package org.telepresence.system.av;

import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_encoder_by_name;
import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_S16;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_default;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_buffer;

import java.util.Map;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.javacpp.ShortPointer;

/** G.711 or G.722 through FFmpeg. */
final class FfmpegAudio implements AudioCodec.Coder {
  private final FfmpegCodec encoder;
  private final FfmpegCodec decoder;

  FfmpegAudio(String name, int sampleRate, int frames) {
    Consumer<AVCodecContext> mono =
        context ->
            av_channel_layout_default(
                context.sample_rate(sampleRate).sample_fmt(AV_SAMPLE_FMT_S16).ch_layout(), 1);
    encoder =
        new FfmpegCodec(
            avcodec_find_encoder_by_name(name), Map.of("frame_size", "" + frames), mono);
    decoder = new FfmpegCodec(avcodec_find_decoder_by_name(name), Map.of(), mono);
    av_channel_layout_default(
        encoder.frame.format(AV_SAMPLE_FMT_S16).nb_samples(frames).ch_layout(), 1);
    FfmpegCodec.check(av_frame_get_buffer(encoder.frame, 0), "allocate");
  }

  @Override
  public byte[] encode(short[] samples) {
    new ShortPointer(encoder.frame.data(0)).put(samples);
    return encoder.encode();
  }

  @Override
  public short[] decode(byte[] payload) {
    if (!decoder.decode(payload)) {
      return new short[0];
    }
    short[] samples = new short[decoder.frame.nb_samples()];
    new ShortPointer(decoder.frame.data(0)).get(samples);
    return samples;
  }

  @Override
  public void close() {
    encoder.close();
    decoder.close();
  }
}
