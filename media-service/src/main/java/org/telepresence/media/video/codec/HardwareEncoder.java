package org.telepresence.media.video.codec;

import static org.bytedeco.ffmpeg.global.avutil.AV_HWDEVICE_TYPE_VAAPI;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_NV12;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_VAAPI;
import static org.bytedeco.ffmpeg.global.avutil.av_buffer_unref;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_buffer;
import static org.bytedeco.ffmpeg.global.avutil.av_hwdevice_ctx_create;
import static org.bytedeco.ffmpeg.global.avutil.av_hwframe_ctx_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_hwframe_ctx_init;
import static org.bytedeco.ffmpeg.global.avutil.av_hwframe_get_buffer;
import static org.bytedeco.ffmpeg.global.avutil.av_hwframe_transfer_data;
import static org.bytedeco.ffmpeg.global.swscale.SWS_POINT;

import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avutil.AVBufferRef;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVHWFramesContext;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.VideoKeys.EncoderKind;
import org.telepresence.media.natives.Ffmpeg;
import org.telepresence.media.video.payload.CodedFrame;
import org.telepresence.media.video.picture.Picture;
import org.telepresence.media.video.picture.Swscale;

/** H.264 on a graphics card. All three kinds take NV12; VAAPI wants it in the card's own memory. */
final class HardwareEncoder implements Encoder {
  private final Swscale interleaver = new Swscale(SWS_POINT);
  private final FfmpegEncoder encoder;

  /** Owned by the encoder's context. */
  private @Nullable AVBufferRef surfaces;

  /** Opens it, or throws {@link IllegalStateException}. */
  HardwareEncoder(EncoderKind kind, Encoding encoding) {
    encoder =
        new FfmpegEncoder(
            encoding,
            Recipe.hardware(kind, encoding),
            context -> {
              context.pix_fmt(AV_PIX_FMT_NV12);
              if (kind == EncoderKind.VAAPI) {
                attachSurfaces(context);
              }
            });
  }

  private void attachSurfaces(AVCodecContext context) {
    AVBufferRef device = new AVBufferRef(null);
    Ffmpeg.check(
        av_hwdevice_ctx_create(device, AV_HWDEVICE_TYPE_VAAPI, (String) null, null, 0),
        "open the VAAPI device");
    surfaces = av_hwframe_ctx_alloc(device);
    av_buffer_unref(device);
    context.pix_fmt(AV_PIX_FMT_VAAPI).hw_frames_ctx(surfaces);
    new AVHWFramesContext(surfaces.data())
        .format(AV_PIX_FMT_VAAPI)
        .sw_format(AV_PIX_FMT_NV12)
        .width(context.width())
        .height(context.height())
        .initial_pool_size(8);
    Ffmpeg.check(av_hwframe_ctx_init(surfaces), "allocate VAAPI surfaces");
  }

  // The card may still read a frame after the call, so each picture gets memory of its own.
  @Override
  public boolean encode(Picture picture, boolean keyFrame, CodedFrame out) {
    AVFrame nv12 = av_frame_alloc();
    AVFrame surface = av_frame_alloc();
    try {
      nv12.format(AV_PIX_FMT_NV12)
          .width(picture.bounds().width())
          .height(picture.bounds().height());
      Ffmpeg.check(av_frame_get_buffer(nv12, 0), "allocate a picture");
      interleaver.convert(picture.frame(), nv12);
      if (surfaces == null) {
        return encoder.encode(nv12, keyFrame, out);
      }
      Ffmpeg.check(av_hwframe_get_buffer(surfaces, surface, 0), "take a VAAPI surface");
      Ffmpeg.check(av_hwframe_transfer_data(surface, nv12, 0), "upload a picture");
      return encoder.encode(surface, keyFrame, out);
    } finally {
      av_frame_free(nv12);
      av_frame_free(surface);
    }
  }

  @Override
  public void close() {
    encoder.close();
    interleaver.close();
  }
}
