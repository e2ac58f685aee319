package org.telepresence.media.record;

import java.util.Map;
import org.telepresence.common.config.RecordKeys.Container;

/**
 * How one container is written, in FFmpeg's names. Each is chosen so that the file can be played up
 * to its last half second even if it is never closed.
 *
 * @param fixedFrameRate whether the container counts frames instead of keeping their times
 */
record Format(
    String suffix,
    String muxer,
    Map<String, String> muxerOptions,
    String videoEncoder,
    Map<String, String> videoOptions,
    String audioEncoder,
    boolean fixedFrameRate) {

  private static final Map<String, String> X264 =
      Map.of("preset", "superfast", "tune", "zerolatency", "crf", "23");
  private static final Map<String, String> VP8 =
      Map.of("deadline", "realtime", "cpu-used", "-6", "lag-in-frames", "0", "crf", "10");
  private static final Map<String, String> SHORT_CLUSTERS = Map.of("cluster_time_limit", "500");

  /** Fragments while it is written; an ordinary, indexed MP4 once it is closed. */
  private static final Map<String, String> FRAGMENTS =
      Map.of("movflags", "hybrid_fragmented+delay_moov", "frag_duration", "500000");

  static Format of(Container container) {
    return switch (container) {
      case MP4 -> new Format(".mp4", "mp4", FRAGMENTS, "libx264", X264, "aac", false);
      case MKV -> new Format(".mkv", "matroska", SHORT_CLUSTERS, "libx264", X264, "libopus", false);
      case WEBM -> new Format(".webm", "webm", SHORT_CLUSTERS, "libvpx", VP8, "libopus", false);
      // AVI cannot note an encoder's delay, and plain samples have none.
      case AVI -> new Format(".avi", "avi", Map.of(), "libx264", X264, "pcm_s16le", true);
    };
  }
}
