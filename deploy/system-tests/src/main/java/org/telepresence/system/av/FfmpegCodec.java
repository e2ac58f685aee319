package org.telepresence.system.av;

import static org.bytedeco.ffmpeg.global.avcodec.av_new_packet;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_open2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_packet;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_packet;
import static org.bytedeco.ffmpeg.global.avutil.AV_LOG_FATAL;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_free;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_set;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_log_set_level;

import java.util.Map;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** An FFmpeg encoder or decoder without delay: each input gives its output at once. */
final class FfmpegCodec implements AutoCloseable {
  static {
    av_log_set_level(AV_LOG_FATAL);
  }

  final AVFrame frame = av_frame_alloc();
  private final AVPacket packet = av_packet_alloc();
  private final AVCodecContext context;

  FfmpegCodec(AVCodec codec, Map<String, String> options, Consumer<AVCodecContext> setUp) {
    context = avcodec_alloc_context3(codec).thread_count(1);
    setUp.accept(context);
    AVDictionary dictionary = new AVDictionary(null);
    options.forEach((name, value) -> av_dict_set(dictionary, name, value, 0));
    check(avcodec_open2(context, codec, dictionary), "open");
    av_dict_free(dictionary);
  }

  /** Encodes {@link #frame}; the result is empty if the encoder skips it. */
  byte[] encode() {
    check(avcodec_send_frame(context, frame), "encode");
    if (avcodec_receive_packet(context, packet) < 0) {
      return new byte[0];
    }
    byte[] data = new byte[packet.size()];
    packet.data().get(data);
    av_packet_unref(packet);
    return data;
  }

  /** Decodes into {@link #frame}, and returns whether there is one. */
  boolean decode(byte[] data) {
    check(av_new_packet(packet, data.length), "allocate");
    packet.data().put(data);
    int result = avcodec_send_packet(context, packet);
    av_packet_unref(packet);
    check(result, "decode");
    return avcodec_receive_frame(context, frame) >= 0;
  }

  @Override
  public void close() {
    avcodec_free_context(context);
    av_packet_free(packet);
    av_frame_free(frame);
  }

  static void check(int result, String action) {
    if (result < 0) {
      throw new IllegalStateException("FFmpeg could not " + action + ": error " + result);
    }
  }
}
