package org.telepresence.media.playback;

import static org.bytedeco.ffmpeg.global.avutil.AV_CHANNEL_ORDER_UNSPEC;
import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_S16;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_default;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;
import static org.bytedeco.ffmpeg.global.swresample.swr_alloc;
import static org.bytedeco.ffmpeg.global.swresample.swr_config_frame;
import static org.bytedeco.ffmpeg.global.swresample.swr_convert_frame;
import static org.bytedeco.ffmpeg.global.swresample.swr_free;
import static org.bytedeco.ffmpeg.global.swresample.swr_init;
import static org.bytedeco.ffmpeg.global.swresample.swr_set_matrix;

import java.util.Arrays;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.swresample.SwrContext;
import org.bytedeco.javacpp.ShortPointer;
import org.jspecify.annotations.Nullable;

/** Decodes a file's sound into the playhead, as mono at the mixer's rate. */
final class SoundPlayback implements AutoCloseable {
  /** Above the rounding of containers' timestamps, and below what a viewer notices. */
  private static final double MIN_GAP_SECONDS = 0.03;

  private final Playhead playhead;
  private final int sampleRate;
  private SwrContext resampler = swr_alloc();
  private final AVFrame mono = av_frame_alloc();
  private final short[] silence;
  private short[] samples = new short[0];

  SoundPlayback(Playhead playhead, int sampleRate) {
    this.playhead = playhead;
    this.sampleRate = sampleRate;
    this.silence = new short[sampleRate / 200];
  }

  /** Returns when the last sample is in the playhead, or playing has been stopped. */
  void decode(TrackReader track) throws InterruptedException {
    for (AVFrame frame = track.next(); frame != null; frame = track.next()) {
      if (!fillGapBefore(track.seconds()) || !playhead.write(convert(frame), mono.nb_samples())) {
        return;
      }
    }
    if (resampleToMono(null)) {
      playhead.write(monoSamples(), mono.nb_samples());
    }
  }

  private boolean fillGapBefore(double seconds) throws InterruptedException {
    boolean playing = true;
    if (seconds - playhead.writtenSeconds() > MIN_GAP_SECONDS) {
      while (playing && playhead.writtenSeconds() < seconds) {
        playing = playhead.write(silence, silence.length);
      }
    }
    return playing;
  }

  private short[] convert(AVFrame frame) {
    if (!resample(frame)) {
      // The format may change within a file; a new resampler adapts to the next frame.
      swr_free(resampler);
      resampler = swr_alloc();
      if (!resample(frame) && !(mixEqually(frame) && resample(frame))) {
        mono.nb_samples(0);
      }
    }
    return monoSamples();
  }

  /** For layouts that the resampler has no recipe for. */
  private boolean mixEqually(AVFrame frame) {
    double[] weights = new double[frame.ch_layout().nb_channels()];
    Arrays.fill(weights, 1.0 / weights.length);
    return swr_config_frame(resampler, mono, frame) >= 0
        && swr_set_matrix(resampler, weights, weights.length) >= 0
        && swr_init(resampler) >= 0;
  }

  private short[] monoSamples() {
    int count = mono.nb_samples();
    if (samples.length < count) {
      samples = new short[count];
    }
    if (count > 0) {
      new ShortPointer(mono.data(0)).get(samples, 0, count);
    }
    return samples;
  }

  private boolean resample(AVFrame frame) {
    // A WAV file may count its channels without naming them, which the resampler calls a change.
    if (frame.ch_layout().order() == AV_CHANNEL_ORDER_UNSPEC) {
      av_channel_layout_default(frame.ch_layout(), frame.ch_layout().nb_channels());
    }
    return resampleToMono(frame);
  }

  /** Null gives the last samples, which the resampler's filter holds back. */
  private boolean resampleToMono(@Nullable AVFrame frame) {
    av_frame_unref(mono);
    mono.format(AV_SAMPLE_FMT_S16).sample_rate(sampleRate);
    av_channel_layout_default(mono.ch_layout(), 1);
    return swr_convert_frame(resampler, mono, frame) >= 0;
  }

  @Override
  public void close() {
    av_frame_free(mono);
    swr_free(resampler);
  }
}
