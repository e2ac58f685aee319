package org.telepresence.media.audio.codec;

import static org.bytedeco.ffmpeg.global.avcodec.AV_INPUT_BUFFER_PADDING_SIZE;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_encoder_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_open2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_packet;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_packet;
import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_S16;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_default;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_buffer;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_make_writable;
import static org.lwjgl.system.MemoryUtil.memGetAddress;
import static org.lwjgl.system.MemoryUtil.memGetByte;
import static org.lwjgl.system.MemoryUtil.memGetShort;
import static org.lwjgl.system.MemoryUtil.memPutShort;

import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Loader;
import org.telepresence.media.audio.dsp.Pcm;
import org.telepresence.media.natives.Ffmpeg;
import org.telepresence.media.natives.NativeObjects;

/** One of FFmpeg's mono 16-bit encoders or decoders. */
final class FfmpegCodec implements AutoCloseable {
  private static final int MAX_INPUT = 4096;

  private final AVCodecContext context;
  private final AVPacket packet = av_packet_alloc();
  private final AVFrame frame = av_frame_alloc();
  private final BytePointer input =
      new BytePointer(MAX_INPUT + AV_INPUT_BUFFER_PADDING_SIZE).zero();

  // Read through their addresses, because JavaCPP's getters make a Java object on each call.
  private final long frameData = frame.address() + Loader.offsetof(AVFrame.class, "data");
  private final long packetData = packet.address() + Loader.offsetof(AVPacket.class, "data");

  private int frameSize;
  private long position;

  private FfmpegCodec(AVCodec codec, int rate, Consumer<AVCodecContext> options) {
    NativeObjects.opened();
    context = avcodec_alloc_context3(codec);
    context.sample_rate(rate).sample_fmt(AV_SAMPLE_FMT_S16);
    av_channel_layout_default(context.ch_layout(), 1);
    options.accept(context);
    int result = avcodec_open2(context, codec, (AVDictionary) null);
    if (result < 0) {
      close();
      throw new IllegalStateException("cannot open an audio codec: " + Ffmpeg.describe(result));
    }
  }

  static FfmpegCodec decoder(String name, int rate) {
    Ffmpeg.load();
    return new FfmpegCodec(found(avcodec_find_decoder_by_name(name), name), rate, context -> {});
  }

  static FfmpegCodec encoder(String name, int rate, Consumer<AVCodecContext> options) {
    Ffmpeg.load();
    FfmpegCodec codec =
        new FfmpegCodec(found(avcodec_find_encoder_by_name(name), name), rate, options);
    codec.frameSize = codec.context.frame_size();
    codec.frame.format(AV_SAMPLE_FMT_S16).sample_rate(rate).nb_samples(codec.frameSize);
    av_channel_layout_default(codec.frame.ch_layout(), 1);
    Ffmpeg.check(av_frame_get_buffer(codec.frame, 0), "allocate an audio frame");
    return codec;
  }

  /** Decodes bytes that must give exactly that many samples. */
  boolean decode(byte[] data, int length, float[] out, int at, int count) {
    input.put(data, 0, length);
    packet.data(input).size(length);
    if (avcodec_send_packet(context, packet) < 0) {
      return false;
    }
    boolean whole = false;
    while (avcodec_receive_frame(context, frame) >= 0) {
      if (!whole && frame.nb_samples() == count) {
        whole = true;
        long samples = memGetAddress(frameData);
        for (int i = 0; i < count; i++) {
          out[at + i] = Pcm.toFloat(memGetShort(samples + 2L * i));
        }
      }
    }
    return whole;
  }

  /** Encodes one of the codec's frames, and returns how many bytes came out. */
  int encode(float[] samples, int from, byte[] out) {
    Ffmpeg.check(av_frame_make_writable(frame), "reuse an audio frame");
    long target = memGetAddress(frameData);
    for (int i = 0; i < frameSize; i++) {
      memPutShort(target + 2L * i, Pcm.toShort(samples[from + i]));
    }
    frame.pts(position);
    position += frameSize;
    Ffmpeg.check(avcodec_send_frame(context, frame), "encode audio");
    if (avcodec_receive_packet(context, packet) < 0) {
      return 0;
    }
    int length = packet.size();
    long bytes = memGetAddress(packetData);
    for (int i = 0; i < length; i++) {
      out[i] = memGetByte(bytes + i);
    }
    return length;
  }

  void setBitrate(int bitrate) {
    context.bit_rate(bitrate);
  }

  @Override
  public void close() {
    avcodec_free_context(context);
    av_packet_free(packet);
    av_frame_free(frame);
    input.close();
    NativeObjects.closed();
  }

  private static AVCodec found(AVCodec codec, String name) {
    if (codec == null) {
      throw new IllegalStateException("FFmpeg lacks " + name);
    }
    return codec;
  }
}
