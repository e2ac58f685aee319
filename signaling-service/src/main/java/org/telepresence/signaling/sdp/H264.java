package org.telepresence.signaling.sdp;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.telepresence.common.config.VideoSize;
import org.telepresence.common.media.Codec;

/** The profile, level and packetization parameters of H.264 (RFC 6184, 8.1). */
final class H264 {
  private static final int BASELINE = 0x42;
  private static final int MAIN = 0x4d;
  private static final int EXTENDED = 0x58;
  private static final int HIGH = 0x64;
  private static final int OBEYS_BASELINE = 0x80;
  private static final int MAX_LEVEL = 52;
  private static final String BASELINE_LEVEL_1 = "42000a";

  /** Level, macroblocks in a frame and macroblocks in a second (H.264, table A-1). */
  private static final int[][] LEVELS = {
    {31, 3600, 108_000}, {32, 5120, 216_000}, {40, 8192, 245_760},
    {42, 8704, 522_240}, {50, 22_080, 589_824}, {51, 36_864, 983_040}
  };

  private H264() {}

  /** A High-profile peer is sent Main, which it must decode. Interleaved mode is not supported. */
  static Optional<Codec> codec(Map<String, String> parameters) {
    String id = profileLevelId(parameters);
    if (!id.matches("[0-9a-f]{6}") || !mode(parameters).matches("[01]")) {
      return Optional.empty();
    }
    boolean baseline = (field(id, 1) & OBEYS_BASELINE) != 0;
    return switch (field(id, 0)) {
      case BASELINE -> Optional.of(Codec.H264_BP);
      case MAIN -> Optional.of(baseline ? Codec.H264_BP : Codec.H264_MP);
      case EXTENDED -> baseline ? Optional.of(Codec.H264_BP) : Optional.empty();
      case HIGH -> Optional.of(Codec.H264_MP);
      default -> Optional.empty();
    };
  }

  static String mode(Map<String, String> parameters) {
    return parameters.getOrDefault("packetization-mode", "0");
  }

  static boolean isHigh(Format format) {
    return format.codec() == Codec.H264_MP && field(profileLevelId(format.parameters()), 0) == HIGH;
  }

  /** The same profile and mode, at no higher a level (8.2.2). */
  static String answer(Map<String, String> offered) {
    String id = profileLevelId(offered);
    StringBuilder fmtp =
        new StringBuilder(describe(id.substring(0, 4), Math.min(field(id, 2), MAX_LEVEL)));
    fmtp.append(";packetization-mode=").append(mode(offered));
    // A room system states its picture size by these, and sends no more than we state.
    for (String name : new String[] {"level-asymmetry-allowed", "max-mbps", "max-fs", "max-br"}) {
      if (Attributes.number(offered.getOrDefault(name, "")) > 0) {
        fmtp.append(';').append(name).append('=').append(offered.get(name));
      }
    }
    return fmtp.toString();
  }

  /** At the level that the mixed picture needs, and at least 3.1. */
  static String offer(Codec codec, int mode, VideoSize size, int fps) {
    long frame = (long) ((size.width() + 15) / 16) * ((size.height() + 15) / 16);
    int level = MAX_LEVEL;
    for (int i = LEVELS.length - 1; i >= 0; i--) {
      if (frame <= LEVELS[i][1] && frame * fps <= LEVELS[i][2]) {
        level = LEVELS[i][0];
      }
    }
    return describe(codec == Codec.H264_BP ? "42e0" : "4d00", level)
        + ";packetization-mode="
        + mode
        + ";level-asymmetry-allowed=1";
  }

  private static String describe(String profile, int level) {
    return String.format("profile-level-id=%s%02x", profile, level);
  }

  private static String profileLevelId(Map<String, String> parameters) {
    return parameters.getOrDefault("profile-level-id", BASELINE_LEVEL_1).toLowerCase(Locale.ROOT);
  }

  private static int field(String id, int index) {
    return Integer.parseInt(id, index * 2, index * 2 + 2, 16);
  }
}
