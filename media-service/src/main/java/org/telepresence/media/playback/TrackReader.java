package org.telepresence.media.playback;

import static org.bytedeco.ffmpeg.global.avcodec.AVDISCARD_ALL;
import static org.bytedeco.ffmpeg.global.avcodec.AVDISCARD_DEFAULT;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_KEY;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_open2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_to_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_packet;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_TS_DISCONT;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_ATTACHED_PIC;
import static org.bytedeco.ffmpeg.global.avformat.av_find_best_stream;
import static org.bytedeco.ffmpeg.global.avformat.av_guess_sample_aspect_ratio;
import static org.bytedeco.ffmpeg.global.avformat.av_read_frame;
import static org.bytedeco.ffmpeg.global.avformat.avformat_close_input;
import static org.bytedeco.ffmpeg.global.avformat.avformat_find_stream_info;
import static org.bytedeco.ffmpeg.global.avformat.avformat_open_input;
import static org.bytedeco.ffmpeg.global.avformat.avio_tell;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EAGAIN;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_free;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_set;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_q2d;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.bytedeco.javacpp.BytePointer;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.config.VideoSize;
import org.telepresence.media.natives.NativeObjects;
import org.telepresence.media.natives.PictureLimit;

/**
 * Decodes one track of a file. Sound and picture each open the file for themselves, so no packets
 * queue up however the two are interleaved. Damaged packets are skipped. One thread at a time.
 */
final class TrackReader implements AutoCloseable {
  /** Formats that hold their media themselves: no playlist can name another file or a URL. */
  private static final String FORMATS =
      "mov,matroska,avi,mpegts,mpeg,flv,asf,ogg,wav,aiff,mp3,aac,flac,amr,au";

  private static final VideoSize MAX_SIZE = new VideoSize(4096, 2304);
  private static final long MAX_PIXELS = (long) MAX_SIZE.width() * MAX_SIZE.height();

  /** In a format whose clock may start anew, a longer step forward is no pause. */
  private static final double LONGEST_PAUSE_SECONDS = 10;

  private static final double LONGEST_OVERLAP_SECONDS = 0.1;

  private final AVFormatContext file = new AVFormatContext(null);
  private final AVCodecContext decoder = avcodec_alloc_context3(null);
  private final AVPacket packet = av_packet_alloc();
  private final AVFrame frame = av_frame_alloc();
  private int track;
  private double secondsPerTick;
  private double startSeconds;
  private long nextDts = AV_NOPTS_VALUE;
  private long jumpedTicks;
  private boolean drained;
  private boolean skipping;

  private TrackReader() {
    NativeObjects.opened();
  }

  /**
   * Null if the file has no such track that can be decoded; a refusal if the file cannot be played.
   */
  static @Nullable TrackReader open(Path path, int mediaType) {
    TrackReader reader = new TrackReader();
    boolean usable = false;
    try {
      reader.openFile(path);
      usable = reader.select(mediaType);
      return usable ? reader : null;
    } finally {
      if (!usable) {
        reader.close();
      }
    }
  }

  private void openFile(Path path) {
    AVDictionary options = new AVDictionary(null);
    av_dict_set(options, "format_whitelist", FORMATS, 0);
    av_dict_set(options, "protocol_whitelist", "file", 0);
    try (BytePointer url = new BytePointer("file:" + path, StandardCharsets.UTF_8)) {
      checkOpened(avformat_open_input(file, url, null, options));
    } finally {
      av_dict_free(options);
    }
    // This decodes a few frames, so a size that the container states has been checked before.
    checkOpened(avformat_find_stream_info(file, (AVDictionary) null));
  }

  private void checkOpened(int result) {
    if (result < 0) {
      throw new Refusal(Refusal.Reason.INVALID, "file: not a sound or video file");
    }
    for (int i = 0; i < file.nb_streams(); i++) {
      AVCodecParameters stream = file.streams(i).codecpar();
      boolean cover = (file.streams(i).disposition() & AV_DISPOSITION_ATTACHED_PIC) != 0;
      if (!cover && PictureLimit.exceeded(stream.width(), stream.height(), MAX_PIXELS)) {
        throw new Refusal(Refusal.Reason.INVALID, "file: its picture is larger than " + MAX_SIZE);
      }
    }
  }

  private boolean select(int mediaType) {
    // Asking for the decoder rules out the tracks that have none.
    AVCodec codec = new AVCodec(null);
    track = av_find_best_stream(file, mediaType, -1, -1, codec, 0);
    if (track < 0) {
      return false;
    }
    for (int i = 0; i < file.nb_streams(); i++) {
      file.streams(i).discard(i == track ? AVDISCARD_DEFAULT : AVDISCARD_ALL);
    }
    AVStream stream = file.streams(track);
    secondsPerTick = av_q2d(stream.time_base());
    startSeconds = file.start_time() == AV_NOPTS_VALUE ? 0 : file.start_time() / 1e6;
    decoder.pkt_timebase(stream.time_base());
    PictureLimit.impose(decoder, MAX_PIXELS);
    return avcodec_parameters_to_context(decoder, stream.codecpar()) >= 0
        && avcodec_open2(decoder, codec, (AVDictionary) null) >= 0;
  }

  /** The next frame, valid until the next call; null at the end. */
  @Nullable AVFrame next() {
    while (avcodec_receive_frame(decoder, frame) < 0) {
      if (drained) {
        return null;
      }
      drained = !readPacket();
      if (drained) {
        avcodec_send_packet(decoder, null);
      } else if (packet.stream_index() == track) {
        followTheClock();
        if (!skips(packet)) {
          avcodec_send_packet(decoder, packet);
        }
      }
      av_packet_unref(packet);
    }
    if (frame.width() > 0) {
      // The decoder knows nothing of a pixel shape that the container states.
      try (AVRational shape = av_guess_sample_aspect_ratio(file, file.streams(track), frame)) {
        frame.sample_aspect_ratio(shape);
      }
    }
    return frame;
  }

  /** Streams that were cut and joined go on where they left off. */
  private void followTheClock() {
    if ((file.iformat().flags() & AVFMT_TS_DISCONT) == 0) {
      return;
    }
    if (packet.dts() != AV_NOPTS_VALUE) {
      long step = nextDts == AV_NOPTS_VALUE ? 0 : packet.dts() - nextDts;
      double seconds = step * secondsPerTick;
      if (seconds > LONGEST_PAUSE_SECONDS || seconds < -LONGEST_OVERLAP_SECONDS) {
        jumpedTicks += step;
      }
      nextDts = packet.dts() + packet.duration();
      packet.dts(packet.dts() - jumpedTicks);
    }
    if (packet.pts() != AV_NOPTS_VALUE) {
      packet.pts(packet.pts() - jumpedTicks);
    }
  }

  /** False at the end. MPEG-TS asks to be called again after each 64 KiB of damage. */
  private boolean readPacket() {
    int status;
    long before;
    do {
      before = avio_tell(file.pb());
      status = av_read_frame(file, packet);
    } while (status == AVERROR_EAGAIN() && avio_tell(file.pb()) > before);
    return status >= 0;
  }

  /** Leaves out everything before the next key frame. */
  void skipToKeyFrame() {
    skipping = true;
  }

  private boolean skips(AVPacket next) {
    skipping &= (next.flags() & AV_PKT_FLAG_KEY) == 0;
    return skipping;
  }

  /** Where the last frame belongs, counted from the file's start; NaN if the file does not say. */
  double seconds() {
    long ticks = frame.best_effort_timestamp();
    return ticks == AV_NOPTS_VALUE ? Double.NaN : ticks * secondsPerTick - startSeconds;
  }

  /** How long the last frame lasts; 0 if the file does not say. */
  double frameSeconds() {
    return frame.duration() * secondsPerTick;
  }

  @Override
  public void close() {
    av_frame_free(frame);
    av_packet_free(packet);
    avcodec_free_context(decoder);
    avformat_close_input(file);
    NativeObjects.closed();
  }
}
