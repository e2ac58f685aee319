package org.telepresence.system.av;

import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder_by_name;

import java.util.Map;

/** Decodes strictly: damage that a player would conceal is a failure. */
public final class VideoDecoder implements AutoCloseable {
  private final FfmpegCodec decoder;
  private final Colors colors = new Colors();

  public VideoDecoder(VideoCodec codec) {
    decoder =
        new FfmpegCodec(
            avcodec_find_decoder_by_name(codec == VideoCodec.VP8 ? "vp8" : "h264"),
            Map.of("flags", "low_delay", "err_detect", "explode"),
            context -> {});
  }

  /** Returns whether the frame gave a picture. */
  public boolean decode(byte[] frame) {
    return decoder.decode(frame);
  }

  /** The picture of the last frame, which must have given one. */
  public Picture picture() {
    return new Picture(colors.toImage(decoder.frame));
  }

  @Override
  public void close() {
    decoder.close();
    colors.close();
  }
}
