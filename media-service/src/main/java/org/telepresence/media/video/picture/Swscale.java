package org.telepresence.media.video.picture;

import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.swscale.SWS_CS_ITU601;
import static org.bytedeco.ffmpeg.global.swscale.sws_freeContext;
import static org.bytedeco.ffmpeg.global.swscale.sws_getCoefficients;
import static org.bytedeco.ffmpeg.global.swscale.sws_getContext;
import static org.bytedeco.ffmpeg.global.swscale.sws_scale;
import static org.bytedeco.ffmpeg.global.swscale.sws_setColorspaceDetails;

import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.swscale.SwsContext;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.jspecify.annotations.Nullable;
import org.telepresence.media.natives.Ffmpeg;
import org.telepresence.media.natives.NativeObjects;

/** Converts whole frames between any sizes, pixel formats and ranges. One thread at a time. */
public final class Swscale implements AutoCloseable {
  private static final int UNCHANGED = 1 << 16;

  private record Form(int width, int height, int format, boolean fullRange) {
    static Form of(AVFrame frame) {
      return new Form(
          frame.width(), frame.height(), frame.format(), frame.color_range() == AVCOL_RANGE_JPEG);
    }
  }

  private record Conversion(Form from, Form to, SwsContext context) {}

  private final int filter;
  private @Nullable Conversion current;

  /** Takes one of swscale's {@code SWS_} filters. */
  public Swscale(int filter) {
    this.filter = filter;
  }

  public void convert(AVFrame source, AVFrame target) {
    Form from = Form.of(source);
    Form to = Form.of(target);
    if (current == null || !current.from.equals(from) || !current.to.equals(to)) {
      close();
      current = new Conversion(from, to, open(from, to));
    }
    Ffmpeg.check(
        sws_scale(
            current.context,
            source.data(),
            source.linesize(),
            0,
            from.height,
            target.data(),
            target.linesize()),
        "scale a picture");
  }

  private SwsContext open(Form from, Form to) {
    SwsContext context =
        sws_getContext(
            from.width,
            from.height,
            from.format,
            to.width,
            to.height,
            to.format,
            filter,
            null,
            null,
            (DoublePointer) null);
    if (context == null) {
      throw new IllegalStateException("cannot convert " + from + " to " + to);
    }
    IntPointer matrix = sws_getCoefficients(SWS_CS_ITU601);
    sws_setColorspaceDetails(
        context,
        matrix,
        from.fullRange ? 1 : 0,
        matrix,
        to.fullRange ? 1 : 0,
        0,
        UNCHANGED,
        UNCHANGED);
    NativeObjects.opened();
    return context;
  }

  @Override
  public void close() {
    if (current != null) {
      sws_freeContext(current.context);
      NativeObjects.closed();
      current = null;
    }
  }
}
