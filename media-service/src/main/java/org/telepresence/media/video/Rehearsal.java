package org.telepresence.media.video;

import java.util.List;
import java.util.Map;
import org.telepresence.common.config.Aspect;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.VideoKeys;
import org.telepresence.common.media.Codec;
import org.telepresence.media.video.codec.Decoder;
import org.telepresence.media.video.codec.Encoder;
import org.telepresence.media.video.codec.Encoding;
import org.telepresence.media.video.overlay.Caption;
import org.telepresence.media.video.payload.CodedFrame;
import org.telepresence.media.video.picture.Picture;
import org.telepresence.media.video.picture.Rect;
import org.telepresence.media.video.scene.Compositor;
import org.telepresence.media.video.scene.Scene;
import org.telepresence.media.video.scene.TilePlan;

/**
 * Draws, encodes and decodes one small frame at start-up. The first caller then does not wait for
 * fonts and classes to load, and a missing font or watermark is reported before anybody calls.
 */
final class Rehearsal {
  private static final Rect SIZE = Rect.of(320, 240);

  private Rehearsal() {}

  static void run(Settings settings, Workshop workshop) {
    Settings small = settings.with(Map.of(VideoKeys.SIZE.name(), "qvga"));
    TilePlan tile =
        new TilePlan.Person(SIZE, null, new Aspect(1, 1), new Caption("Name", "Title", true, true));
    Encoding encoding = new Encoding(Codec.VP8, false, SIZE.width(), SIZE.height(), 15, 1, 100_000);
    try (Compositor compositor = new Compositor(small, workshop.assets(), workshop.pool());
        Encoder encoder = workshop.encoders().open(encoding);
        Decoder decoder = new Decoder(small.get(VideoKeys.SIZE), false)) {
      Picture canvas = compositor.draw(new Scene(List.of(tile), false, List.of()), 0);
      CodedFrame frame = new CodedFrame();
      encoder.encode(canvas, true, frame);
      decoder.decode(Codec.VP8, frame);
    }
  }
}
