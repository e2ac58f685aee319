package org.telepresence.media.natives;

import static org.bytedeco.ffmpeg.global.avutil.AV_LOG_QUIET;
import static org.bytedeco.ffmpeg.global.avutil.av_log_set_level;
import static org.bytedeco.ffmpeg.global.avutil.av_strerror;

import java.nio.charset.StandardCharsets;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.javacpp.Loader;

/** Loads FFmpeg and turns its error codes into text. */
public final class Ffmpeg {
  private Ffmpeg() {}

  /** Idempotent. FFmpeg's own log is off, because any caller could flood it with damaged media. */
  public static void load() {
    Loader.load(avcodec.class);
    av_log_set_level(AV_LOG_QUIET);
  }

  /** Returns a result that is not an error; for calls that no peer's input can make fail. */
  public static int check(int result, String action) {
    if (result < 0) {
      throw new IllegalStateException("cannot " + action + ": " + describe(result));
    }
    return result;
  }

  public static String describe(int error) {
    byte[] text = new byte[128];
    av_strerror(error, text, text.length);
    return new String(text, StandardCharsets.UTF_8).replace("\0", "");
  }
}
