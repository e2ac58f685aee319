package org.telepresence.media.record;

import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_FLTP;
import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_S16;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_default;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_buffer;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_make_writable;
import static org.bytedeco.ffmpeg.global.swresample.swr_alloc_set_opts2;
import static org.bytedeco.ffmpeg.global.swresample.swr_convert;
import static org.bytedeco.ffmpeg.global.swresample.swr_free;
import static org.bytedeco.ffmpeg.global.swresample.swr_get_delay;
import static org.bytedeco.ffmpeg.global.swresample.swr_init;
import static org.telepresence.media.natives.Ffmpeg.check;

import org.bytedeco.ffmpeg.avutil.AVChannelLayout;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.swresample.SwrContext;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.javacpp.PointerPointer;
import org.bytedeco.javacpp.ShortPointer;
import org.telepresence.common.config.AudioKeys;
import org.telepresence.common.config.Settings;

/**
 * A recording's sound, at 48 kHz. Samples follow one another untouched while their count agrees
 * with the clock; a gap becomes silence and an overlap is left out, so no drift builds up.
 */
final class SoundTrack implements AutoCloseable {
  private static final int RATE = 48_000;
  private static final int BITS_PER_CHANNEL = 80_000;
  private static final long TOLERANCE_NS = 10_000_000;
  private static final int PIECE_FRAMES = 4096;

  /** The resampler gives a sample only when it has the ones after it: 96 of them from 8 kHz. */
  private static final int FILTER_FRAMES = 256;

  /** More than an encoder's frame and the resampler's filter together. */
  private static final long TAIL_NS = 30_000_000;

  private final TrackEncoder encoder;
  private final AVFrame frame;
  private final int frameSize;
  private final SwrContext resampler = new SwrContext(null);
  private final ShortPointer piece = new ShortPointer(PIECE_FRAMES * 2L);
  private final PointerPointer<ShortPointer> input = new PointerPointer<>(1);
  private final PointerPointer<?> output;
  private int inputRate;
  private int inputChannels;
  private long encodedFrames;

  SoundTrack(Muxer muxer, Format format, Settings settings) {
    boolean spatial = settings.get(AudioKeys.DIMENSION) == AudioKeys.Dimension.SPATIAL;
    int channels = spatial ? 2 : settings.get(AudioKeys.CHANNELS);
    int sampleFormat = format.audioEncoder().equals("aac") ? AV_SAMPLE_FMT_FLTP : AV_SAMPLE_FMT_S16;
    encoder =
        new TrackEncoder(
            muxer,
            format.audioEncoder(),
            context -> {
              context.sample_rate(RATE).sample_fmt(sampleFormat);
              context.bit_rate((long) BITS_PER_CHANNEL * channels);
              context.time_base().num(1).den(RATE);
              av_channel_layout_default(context.ch_layout(), channels);
            });
    frameSize = encoder.frameSize() > 0 ? encoder.frameSize() : RATE / 50;
    frame = av_frame_alloc().format(sampleFormat).sample_rate(RATE).nb_samples(frameSize);
    av_channel_layout_default(frame.ch_layout(), channels);
    check(av_frame_get_buffer(frame, 0), "allocate sound");
    output = frame.data();
    input.put(0, piece);
    expect(RATE, channels);
  }

  void add(Backlog.Sound sound, long atNs) {
    expect(sound.sampleRate, sound.channels);
    long earlyNs = endNs() - atNs;
    if (earlyNs < -TOLERANCE_NS) {
      silenceUntil(atNs);
    }
    int skipped = earlyNs > TOLERANCE_NS ? (int) Math.min(sound.frames, framesIn(earlyNs)) : 0;
    for (int from = skipped; from < sound.frames; from += PIECE_FRAMES) {
      int frames = Math.min(PIECE_FRAMES, sound.frames - from);
      long first = (long) from * inputChannels;
      piece.put(sound.samples.position(first).limit(first + (long) frames * inputChannels));
      take(frames);
    }
  }

  void silenceUntil(long atNs) {
    Pointer.memset(piece, 0, piece.capacity() * Short.BYTES);
    for (long left = framesIn(atNs - endNs()); left > 0; left -= PIECE_FRAMES) {
      take((int) Math.min(PIECE_FRAMES, left));
    }
  }

  void finish() {
    silenceUntil(endNs() + TAIL_NS);
    encoder.encode(null);
  }

  private long framesIn(long ns) {
    return Math.round(ns / 1e9 * inputRate);
  }

  /** The time up to which there is sound, encoded or still in the resampler. */
  private long endNs() {
    return Math.round((encodedFrames + swr_get_delay(resampler, RATE)) * 1e9 / RATE);
  }

  /** The resampler holds what does not fill a frame. */
  private void take(int frames) {
    check(swr_convert(resampler, output, 0, input, frames), "resample");
    while (swr_get_delay(resampler, RATE) >= frameSize + FILTER_FRAMES) {
      check(av_frame_make_writable(frame), "reuse sound");
      check(swr_convert(resampler, output, frameSize, input, 0), "resample");
      encoder.encode(frame.pts(encodedFrames));
      encodedFrames += frameSize;
    }
  }

  private void expect(int rate, int channels) {
    if (rate == inputRate && channels == inputChannels) {
      return;
    }
    inputRate = rate;
    inputChannels = channels;
    try (AVChannelLayout layout = new AVChannelLayout().zero()) {
      av_channel_layout_default(layout, channels);
      check(
          swr_alloc_set_opts2(
              resampler,
              frame.ch_layout(),
              frame.format(),
              RATE,
              layout,
              AV_SAMPLE_FMT_S16,
              rate,
              0,
              null),
          "make the resampler");
    }
    check(swr_init(resampler), "start the resampler");
  }

  @Override
  public void close() {
    swr_free(resampler);
    av_frame_free(frame);
    piece.close();
    input.close();
    encoder.close();
  }
}
