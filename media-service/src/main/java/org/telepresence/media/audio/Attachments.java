package org.telepresence.media.audio;

import org.jspecify.annotations.Nullable;
import org.telepresence.media.audio.dsp.Pcm;
import org.telepresence.media.audio.dsp.PcmFormat;
import org.telepresence.media.audio.mixer.Master;
import org.telepresence.media.audio.mixer.Mix;
import org.telepresence.media.audio.mixer.Pivot;
import org.telepresence.media.audio.mixer.Voice;
import org.telepresence.media.stream.AudioFeed;
import org.telepresence.media.stream.AudioTap;

/** A room's feed and tap. One that throws is taken off, and the room goes on. */
final class Attachments {
  private record Input(AudioFeed feed, PcmFormat format, short[] raw, float[] block, Voice voice) {}

  private record Monitor(AudioTap tap, PcmFormat format, short[] raw, Master master) {}

  private final Pivot pivot;
  private final AudioMetrics metrics;
  private @Nullable Input input;
  private @Nullable Monitor monitor;

  Attachments(Pivot pivot, AudioMetrics metrics) {
    this.pivot = pivot;
    this.metrics = metrics;
  }

  void setFeed(@Nullable AudioFeed feed) {
    PcmFormat format = new PcmFormat(pivot.format().rate(), 1);
    int count = format.samples(pivot.tickMs());
    input =
        feed == null
            ? null
            : new Input(feed, format, new short[count], new float[count], new Voice(pivot));
  }

  void setTap(@Nullable AudioTap tap) {
    PcmFormat format = pivot.format();
    monitor =
        tap == null
            ? null
            : new Monitor(
                tap, format, new short[format.samples(pivot.tickMs())], new Master(pivot, format));
  }

  void readFeed(Mix mix) {
    Input from = input;
    if (from == null) {
      return;
    }
    try {
      int count = from.feed().read(from.raw(), from.raw().length);
      for (int i = 0; i < from.block().length; i++) {
        from.block()[i] = i < count ? Pcm.toFloat(from.raw()[i]) : 0;
      }
      from.voice().set(from.block(), from.format());
      mix.add(from.voice());
    } catch (RuntimeException e) {
      input = null;
      metrics.onFault("a feed", e);
    }
  }

  void writeTap(Mix mix, long tickNs) {
    Monitor to = monitor;
    if (to == null) {
      return;
    }
    float[] block = to.master().render(mix, null, null);
    for (int i = 0; i < block.length; i++) {
      to.raw()[i] = Pcm.toShort(block[i]);
    }
    PcmFormat format = to.format();
    try {
      to.tap()
          .onMix(to.raw(), format.frames(pivot.tickMs()), format.rate(), format.channels(), tickNs);
    } catch (RuntimeException e) {
      monitor = null;
      metrics.onFault("a tap", e);
    }
  }
}
