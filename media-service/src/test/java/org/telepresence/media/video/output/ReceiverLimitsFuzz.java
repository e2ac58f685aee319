package org.telepresence.media.video.output;

import java.nio.charset.StandardCharsets;
import org.telepresence.common.media.Codec;
import org.telepresence.media.video.codec.Encoding;
import org.telepresence.media.video.fixture.Formats;

/** Any {@code a=fmtp} text must give tiers that can be encoded. */
public final class ReceiverLimitsFuzz {
  private static final Ladder LADDER =
      new Ladder(Formats.settings("video-mixed-size=720p;video-fps=30"));

  private ReceiverLimitsFuzz() {}

  public static void fuzzerTestOneInput(byte[] data) {
    String fmtp = new String(data, StandardCharsets.ISO_8859_1);
    for (Codec codec : Codec.values()) {
      if (codec.kind() == Codec.Kind.VIDEO) {
        for (Encoding tier : LADDER.tiers(Formats.format(codec, fmtp), data.length % 2 == 0)) {
          if (tier.width() < 16
              || tier.height() < 16
              || tier.divisor() < 1
              || tier.bitrate() < 10_000) {
            throw new AssertionError(tier);
          }
        }
      }
    }
  }
}
