package org.telepresence.media.video.codec;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_KEY;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_encoder_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_open2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_packet;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_frame;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EAGAIN;
import static org.bytedeco.ffmpeg.global.avutil.AV_OPT_SEARCH_CHILDREN;
import static org.bytedeco.ffmpeg.global.avutil.AV_PICTURE_TYPE_I;
import static org.bytedeco.ffmpeg.global.avutil.AV_PICTURE_TYPE_NONE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUV420P;
import static org.bytedeco.ffmpeg.global.avutil.av_opt_set;

import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.telepresence.media.natives.Ffmpeg;
import org.telepresence.media.natives.NativeObjects;
import org.telepresence.media.video.payload.CodedFrame;
import org.telepresence.media.video.picture.Picture;

/** Any of FFmpeg's video encoders. */
final class FfmpegEncoder implements Encoder {
  private final AVCodecContext context;
  private final AVPacket packet;

  private long frameNumber;

  /**
   * Opens it, or throws {@link IllegalStateException}.
   *
   * @param prepare has the last word on the context before it is opened
   */
  FfmpegEncoder(
      int width,
      int height,
      int fps,
      int divisor,
      Recipe recipe,
      Consumer<AVCodecContext> prepare) {
    AVCodec codec = avcodec_find_encoder_by_name(recipe.encoder());
    if (codec == null) {
      throw new IllegalStateException("this FFmpeg has no " + recipe.encoder());
    }

    context = avcodec_alloc_context3(codec);
    try {
      context.width(width).height(height).pix_fmt(AV_PIX_FMT_YUV420P);
      context.time_base().num(divisor).den(fps);
      context.framerate().num(fps).den(divisor);
      recipe.options().forEach(this::set);
      prepare.accept(context);
      Ffmpeg.check(avcodec_open2(context, codec, (AVDictionary) null), "open " + recipe.encoder());
    } catch (RuntimeException e) {
      avcodec_free_context(context);
      throw e;
    }
    packet = av_packet_alloc();
    NativeObjects.opened();
  }

  FfmpegEncoder(Encoding encoding, Recipe recipe, Consumer<AVCodecContext> prepare) {
    this(encoding.width(), encoding.height(), encoding.fps(), encoding.divisor(), recipe, prepare);
  }

  private void set(String name, String value) {

    Ffmpeg.check(av_opt_set(context, name, value, AV_OPT_SEARCH_CHILDREN), "set " + name);
  }

  @Override
  public boolean encode(Picture picture, boolean keyFrame, CodedFrame out) {
    return encode(picture.frame(), keyFrame, out);
  }

  boolean encode(AVFrame frame, boolean keyFrame, CodedFrame out) {
    frame.pts(frameNumber++).pict_type(keyFrame ? AV_PICTURE_TYPE_I : AV_PICTURE_TYPE_NONE);
    Ffmpeg.check(avcodec_send_frame(context, frame), "encode a picture");
    int status = avcodec_receive_packet(context, packet);
    if (status == AVERROR_EAGAIN()) {
      return false;
    }
    Ffmpeg.check(status, "encode a picture");
    packet.data().get(out.resize(packet.size()), 0, packet.size());
    out.setKey((packet.flags() & AV_PKT_FLAG_KEY) != 0);

    av_packet_unref(packet);
    return true;
  }

  @Override
  public void close() {
    avcodec_free_context(context);
    av_packet_free(packet);
    NativeObjects.closed();
  }
}
