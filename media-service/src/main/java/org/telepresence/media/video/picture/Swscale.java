package org.telepresence.media.video.picture;

import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.swscale.SWS_ACCURATE_RND;
import static org.bytedeco.ffmpeg.global.swscale.sws_alloc_context;
import static org.bytedeco.ffmpeg.global.swscale.sws_freeContext;
import static org.bytedeco.ffmpeg.global.swscale.sws_init_context;
import static org.bytedeco.ffmpeg.global.swscale.sws_scale;

import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.swscale.SwsContext;
import org.jspecify.annotations.Nullable;
import org.telepresence.media.natives.Ffmpeg;
import org.telepresence.media.natives.NativeObjects;

/** Converts whole frames between any sizes, pixel formats and ranges. One thread at a time. */
public final class Swscale implements AutoCloseable {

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

  // The ranges must be set before the context is initialised, or equal sizes make it a plain copy.
  private SwsContext open(Form from, Form to) {
    // The quick code rounds down for each line that it reads, which darkens a strong reduction.
    int rounding = from.height > 4 * to.height ? SWS_ACCURATE_RND : 0;
    SwsContext context = sws_alloc_context().flags(filter | rounding);
    context
        .src_w(from.width)
        .src_h(from.height)
        .src_format(from.format)
        .src_range(from.fullRange ? 1 : 0);
    context.dst_w(to.width).dst_h(to.height).dst_format(to.format).dst_range(to.fullRange ? 1 : 0);
    if (sws_init_context(context, null, null) < 0) {
      sws_freeContext(context);
      throw new IllegalStateException("cannot convert " + from + " to " + to);
    }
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
