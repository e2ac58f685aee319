package org.telepresence.system.av;

import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_BGRA;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_buffer;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;
import static org.bytedeco.ffmpeg.global.swscale.SWS_BILINEAR;
import static org.bytedeco.ffmpeg.global.swscale.sws_freeContext;
import static org.bytedeco.ffmpeg.global.swscale.sws_getCachedContext;
import static org.bytedeco.ffmpeg.global.swscale.sws_scale;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.swscale.SwsContext;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.jspecify.annotations.Nullable;

/** Converts between Java's RGB images and FFmpeg's YUV frames. */
final class Colors implements AutoCloseable {
  private final AVFrame rgb = av_frame_alloc();
  private @Nullable SwsContext scaler;

  void toYuv(BufferedImage image, AVFrame yuv) {
    fit(yuv);
    for (int y = 0; y < image.getHeight(); y++) {
      row(y).put(pixels(image), y * image.getWidth(), image.getWidth());
    }
    convert(rgb, yuv);
  }

  BufferedImage toImage(AVFrame yuv) {
    fit(yuv);
    convert(yuv, rgb);
    BufferedImage image = new BufferedImage(yuv.width(), yuv.height(), BufferedImage.TYPE_INT_RGB);
    for (int y = 0; y < image.getHeight(); y++) {
      row(y).get(pixels(image), y * image.getWidth(), image.getWidth());
    }
    return image;
  }

  @Override
  public void close() {
    av_frame_free(rgb);
    sws_freeContext(scaler);
  }

  private void fit(AVFrame yuv) {
    if (rgb.width() != yuv.width() || rgb.height() != yuv.height()) {
      av_frame_unref(rgb);
      rgb.format(AV_PIX_FMT_BGRA).width(yuv.width()).height(yuv.height());
      FfmpegCodec.check(av_frame_get_buffer(rgb, 0), "allocate");
    }
  }

  private void convert(AVFrame from, AVFrame to) {
    scaler =
        sws_getCachedContext(
            scaler,
            from.width(),
            from.height(),
            from.format(),
            to.width(),
            to.height(),
            to.format(),
            SWS_BILINEAR,
            null,
            null,
            (DoublePointer) null);
    sws_scale(scaler, from.data(), from.linesize(), 0, from.height(), to.data(), to.linesize());
  }

  private IntPointer row(int y) {
    return new IntPointer(rgb.data(0)).position((long) y * rgb.linesize(0) / 4);
  }

  private static int[] pixels(BufferedImage image) {
    return ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
  }
}
