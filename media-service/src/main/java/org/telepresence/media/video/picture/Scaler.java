package org.telepresence.media.video.picture;

import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_BT709;
import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_CROP_UNALIGNED;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_PAL;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_RGB;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUV420P;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_apply_cropping;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_clone;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_pix_fmt_desc_get;
import static org.bytedeco.ffmpeg.global.swscale.SWS_BILINEAR;
import static org.bytedeco.ffmpeg.global.swscale.SWS_LANCZOS;

import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;
import org.telepresence.media.natives.Ffmpeg;

/** Draws part of a frame into part of a picture, and touches nothing else. One thread at a time. */
public final class Scaler implements AutoCloseable {
  /** How the scaling is done. */
  public enum Method {
    /** libyuv's SIMD code, straight into the target. Other pixel formats take swscale. */
    LIBYUV,
    SWSCALE,
    /** Several times slower, and keeps small print readable. */
    SHARP;

    /** The quickest that this machine has. */
    public static Method fastest() {
      return Libyuv.AVAILABLE ? LIBYUV : SWSCALE;
    }
  }

  private final Method method;
  private final Swscale swscale;
  private @Nullable Picture halved;
  private @Nullable Picture staged;

  public Scaler(Method method) {
    this.method = method;
    swscale = new Swscale(method == Method.SHARP ? SWS_LANCZOS : SWS_BILINEAR);
  }

  /**
   * Scales {@code crop} of the source to {@code area} of the target.
   *
   * @param rotation degrees clockwise, a multiple of 90
   */
  public void draw(AVFrame source, Rect crop, int rotation, Picture target, Rect area) {
    scale(source, crop, rotation, target, area);
    if (source.colorspace() == AVCOL_SPC_BT709 && !isRgb(source)) {
      Bt709.toBt601(target, area);
    }
  }

  /** swscale turns RGB into BT.601, whatever matrix the frame names. */
  private static boolean isRgb(AVFrame frame) {
    long flags = av_pix_fmt_desc_get(frame.format()).flags();
    return (flags & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL)) != 0;
  }

  private void scale(AVFrame source, Rect crop, int rotation, Picture target, Rect area) {
    boolean direct =
        method == Method.LIBYUV
            && Math.max(crop.width(), crop.height()) <= Libyuv.MAX_SIDE
            && source.format() == AV_PIX_FMT_YUV420P
            && source.color_range() != AVCOL_RANGE_JPEG;
    if (direct && rotation == 0) {
      scaleWithLibyuv(source, crop, target, area);
      return;
    }
    // swscale writes past the end of a row, so it never draws on the target itself.
    boolean sideways = rotation % 180 != 0;
    staged =
        Picture.sized(
            staged,
            sideways ? area.height() : area.width(),
            sideways ? area.width() : area.height());
    if (direct) {
      scaleWithLibyuv(source, crop, staged, staged.bounds());
    } else {
      scaleWithSwscale(source, crop, staged);
    }
    target.paste(staged, rotation, area);
  }

  // libyuv's bilinear filter skips pixels beyond 2:1, and its box filter is slow and shifts detail
  // at odd ratios. Exact halving has neither fault, so halve while possible and then interpolate.
  private void scaleWithLibyuv(AVFrame source, Rect crop, Picture target, Rect area) {
    for (int plane = 0; plane < Picture.PLANES; plane++) {
      int shift = Picture.shift(plane);
      int stride = source.linesize(plane);
      long from =
          source.data(plane).address() + (long) (crop.y() >> shift) * stride + (crop.x() >> shift);
      int width = (crop.width() + shift) >> shift;
      int height = (crop.height() + shift) >> shift;
      int toWidth = area.width() >> shift;
      int toHeight = area.height() >> shift;
      while (width >= 2 * toWidth
          && height >= 2 * toHeight
          && (width > 2 * toWidth || height > 2 * toHeight)) {
        halved =
            Picture.sized(
                halved, Rect.even(crop.width() / 2.0 + 1), Rect.even(crop.height() / 2.0 + 1));
        width /= 2;
        height /= 2;
        // Every plane passes through the same memory, which is then still in the cache.
        long to = halved.address(0, 0, 0);
        Libyuv.ScalePlane(
            from, stride, 2 * width, 2 * height, to, halved.stride(0), width, height, Libyuv.BOX);
        from = to;
        stride = halved.stride(0);
      }
      long to = target.address(plane, area.x(), area.y());
      Libyuv.ScalePlane(
          from,
          stride,
          width,
          height,
          to,
          target.stride(plane),
          toWidth,
          toHeight,
          Libyuv.BILINEAR);
    }
  }

  private void scaleWithSwscale(AVFrame source, Rect crop, Picture target) {
    if (crop.width() == source.width() && crop.height() == source.height()) {
      swscale.convert(source, target.frame());
      return;
    }
    AVFrame part = av_frame_clone(source);
    try {
      part.crop_left(crop.x()).crop_right(source.width() - crop.right());
      part.crop_top(crop.y()).crop_bottom(source.height() - crop.bottom());
      Ffmpeg.check(av_frame_apply_cropping(part, AV_FRAME_CROP_UNALIGNED), "crop a picture");
      swscale.convert(part, target.frame());
    } finally {
      av_frame_free(part);
    }
  }

  @Override
  public void close() {
    swscale.close();
    if (halved != null) {
      halved.close();
      halved = null;
    }
    if (staged != null) {
      staged.close();
      staged = null;
    }
  }
}
