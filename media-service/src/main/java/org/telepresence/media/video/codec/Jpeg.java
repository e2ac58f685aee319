package org.telepresence.media.video.codec;

import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.swscale.SWS_POINT;

import java.util.Arrays;
import java.util.Map;
import org.telepresence.media.video.payload.CodedFrame;
import org.telepresence.media.video.picture.Picture;
import org.telepresence.media.video.picture.Swscale;

/** Writes a picture as a JPEG file. */
public final class Jpeg {
  private static final Recipe RECIPE =
      new Recipe("mjpeg", Map.of("color_range", "pc", "qmin", "3", "qmax", "3", "threads", "1"));

  private Jpeg() {}

  public static byte[] encode(Picture picture) {
    int width = picture.bounds().width();
    int height = picture.bounds().height();
    try (Picture fullRange = new Picture(width, height);
        Swscale converter = new Swscale(SWS_POINT);
        Encoder encoder = new FfmpegEncoder(width, height, 1, 1, RECIPE, context -> {})) {
      fullRange.frame().color_range(AVCOL_RANGE_JPEG);
      converter.convert(picture.frame(), fullRange.frame());
      CodedFrame file = new CodedFrame();
      encoder.encode(fullRange, true, file);
      return Arrays.copyOf(file.data(), file.length());
    }
  }
}
