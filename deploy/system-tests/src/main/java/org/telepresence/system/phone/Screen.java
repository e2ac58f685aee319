package org.telepresence.system.phone;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.telepresence.system.av.Picture;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.av.VideoDecoder;

/** Decodes as few of a growing list of frames as it takes to show the last. */
final class Screen {
  private final VideoCodec codec;
  private @Nullable VideoDecoder decoder;
  private int decoded;

  Screen(VideoCodec codec) {
    this.codec = codec;
  }

  static int keyFrameAtOrBefore(List<Frame> frames, int index) {
    int at = Math.max(0, Math.min(index, frames.size() - 1));
    while (at > 0 && !frames.get(at).key()) {
      at--;
    }
    return at;
  }

  synchronized Picture showLast(List<Frame> frames) {
    VideoDecoder current = decoder == null ? new VideoDecoder(codec) : decoder;
    decoder = current;
    for (decoded = Math.max(decoded, keyFrameAtOrBefore(frames, frames.size()));
        decoded < frames.size(); ) {
      if (!current.decode(frames.get(decoded++).data())) {
        throw new AssertionError("frame " + decoded + " gave no picture");
      }
    }
    return current.picture();
  }

  synchronized void close() {
    if (decoder != null) {
      decoder.close();
      decoder = null;
      decoded = 0;
    }
  }
}
