package org.telepresence.media.video.input;

import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_DATA_DISPLAYMATRIX;
import static org.bytedeco.ffmpeg.global.avutil.av_display_rotation_get;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_clone;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_side_data;

import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVFrameSideData;
import org.bytedeco.javacpp.IntPointer;
import org.jspecify.annotations.Nullable;
import org.telepresence.media.natives.NativeObjects;
import org.telepresence.media.video.picture.PictureSource;

/** Pictures that come decoded, such as slides or a file's frames. The newest one is shown. */
public final class SuppliedPictures implements PictureSource, AutoCloseable {
  private @Nullable AVFrame shown;
  private @Nullable AVFrame next;
  private boolean closed;

  /** Takes its own reference. Any thread, also after {@link #close}. */
  public synchronized void supply(AVFrame picture) {
    if (!closed) {
      free(next);
      next = av_frame_clone(picture);
      if (next != null) {
        NativeObjects.opened();
      }
    }
  }

  @Override
  public synchronized boolean advance(long nowNs) {
    if (next == null) {
      return false;
    }
    free(shown);
    shown = next;
    next = null;
    return true;
  }

  @Override
  public synchronized @Nullable AVFrame picture() {
    return shown;
  }

  /** Phones store a portrait film on its side, with a matrix that turns it. */
  @Override
  public synchronized int rotation() {
    AVFrameSideData matrix =
        shown == null ? null : av_frame_get_side_data(shown, AV_FRAME_DATA_DISPLAYMATRIX);
    if (matrix == null) {
      return 0;
    }
    double anticlockwise = av_display_rotation_get(new IntPointer(matrix.data()));
    return 90 * Math.floorMod(Math.round(-anticlockwise / 90), 4);
  }

  @Override
  public synchronized void close() {
    closed = true;
    free(shown);
    free(next);
    shown = null;
    next = null;
  }

  private static void free(@Nullable AVFrame frame) {
    if (frame != null) {
      av_frame_free(frame);
      NativeObjects.closed();
    }
  }
}
