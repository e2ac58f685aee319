package org.telepresence.system.av;

import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_encoder_by_name;
import static org.bytedeco.ffmpeg.global.avutil.AV_PICTURE_TYPE_I;
import static org.bytedeco.ffmpeg.global.avutil.AV_PICTURE_TYPE_NONE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUV420P;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_buffer;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_make_writable;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;

import java.awt.image.BufferedImage;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Encodes a scene as it goes, with key frames only at the start, on request and at a new size. */
public final class SceneCamera implements Camera {
  private static final Map<String, String> VPX =
      Map.of(
          "deadline", "realtime", "cpu-used", "-12", "lag-in-frames", "0", "static-thresh", "100");

  private final VideoCodec codec;
  private final Scene scene;
  private final int fps;
  private final Colors colors = new Colors();
  private @Nullable FfmpegCodec encoder;
  private long frames;

  public SceneCamera(VideoCodec codec, Scene scene, int fps) {
    this.codec = codec;
    this.scene = scene;
    this.fps = fps;
  }

  @Override
  public byte[] next(long timeNs, boolean keyFrame) {
    BufferedImage image = scene.paint(frames, timeNs);
    FfmpegCodec current = encoder;
    if (current == null
        || current.frame.width() != image.getWidth()
        || current.frame.height() != image.getHeight()) {
      closeEncoder();
      current = open(image.getWidth(), image.getHeight());
      encoder = current;
    }
    FfmpegCodec.check(av_frame_make_writable(current.frame), "allocate");
    colors.toYuv(image, current.frame);
    current.frame.pts(frames++).pict_type(keyFrame ? AV_PICTURE_TYPE_I : AV_PICTURE_TYPE_NONE);
    return current.encode();
  }

  @Override
  public void close() {
    closeEncoder();
    colors.close();
  }

  private void closeEncoder() {
    if (encoder != null) {
      encoder.close();
    }
  }

  private FfmpegCodec open(int width, int height) {
    boolean vp8 = codec == VideoCodec.VP8;
    String tuning =
        switch (codec) {
          case H264_SINGLE_NAL -> "slice-max-size=1100";
          case H264_MAIN -> "cabac=1";
          default -> "cabac=0";
        };
    Map<String, String> x264 =
        Map.of(
            "preset", "ultrafast", "tune", "zerolatency", "forced-idr", "1", "x264-params", tuning);
    FfmpegCodec opened =
        new FfmpegCodec(
            avcodec_find_encoder_by_name(vp8 ? "libvpx" : "libx264"),
            vp8 ? VPX : x264,
            context ->
                context
                    .width(width)
                    .height(height)
                    .pix_fmt(AV_PIX_FMT_YUV420P)
                    .time_base(av_make_q(1, fps))
                    .gop_size(100_000)
                    .bit_rate(Math.max(200_000L, (long) width * height * fps / 20)));
    opened.frame.format(AV_PIX_FMT_YUV420P).width(width).height(height);
    FfmpegCodec.check(av_frame_get_buffer(opened.frame, 0), "allocate");
    return opened;
  }
}
