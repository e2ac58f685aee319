package org.telepresence.common.config;

import java.nio.file.Path;
import java.util.Optional;
import org.telepresence.common.media.Layout;

/** Settings of the mixed picture and of what is drawn over it. */
public final class VideoKeys {
  private static final ValueType<Integer> KBPS = Values.integer(Integer.MIN_VALUE, 1_000_000);
  private static final ValueType<Integer> FONT_SIZE = Values.integer(4, 200);

  /** What encodes H.264. */
  public enum EncoderKind {
    SOFTWARE,
    NVENC,
    VAAPI,
    QSV
  }

  public static final Key<EncoderKind> ENCODER =
      Key.global("video-encoder", Values.choice(EncoderKind.class), "software");
  public static final Key<VideoSize> MAX_INPUT_SIZE =
      Key.perBridge("video-max-input-size", VideoSize.TYPE, "2160p");
  public static final Key<VideoSize> SIZE =
      Key.perBridge("video-mixed-size", VideoSize.TYPE, "vga");
  public static final Key<Integer> FPS = Key.perBridge("video-fps", Values.integer(1, 120), "15");
  public static final Key<Integer> MOTION_RANK =
      Key.perBridge("video-motion-rank", Values.integer(1, 4), "2");
  public static final Key<Integer> MAX_UPLOAD_KBPS =
      Key.perBridge("video-max-upload-bandwidth", KBPS, "-1");
  public static final Key<Integer> MAX_DOWNLOAD_KBPS =
      Key.perBridge("video-max-download-bandwidth", KBPS, "-1");
  public static final Key<Boolean> ZERO_ARTIFACTS =
      Key.perBridge("video-zeroartifacts-enabled", Values.BOOLEAN, "yes");
  public static final Key<Aspect> SPEAKER_ASPECT =
      Key.perBridge("video-speaker-par", Aspect.TYPE, "1:1");
  public static final Key<Aspect> LISTENER_ASPECT =
      Key.perBridge("video-listener-par", Aspect.TYPE, "1:1");
  public static final Key<Layout> LAYOUT =
      Key.perBridge("video-layout", Values.choice(Layout.class), "speaker");

  public static final Key<Optional<Path>> FONTS_FOLDER =
      Key.perBridge("overlay-fonts-folder-path", Values.PATH.optional(), "");
  public static final Key<Optional<String>> COPYRIGHT_TEXT =
      Key.perBridge("overlay-copyright-text", Values.TEXT.optional(), "");
  public static final Key<Integer> COPYRIGHT_FONT_SIZE =
      Key.perBridge("overlay-copyright-fontsize", FONT_SIZE, "12");
  public static final Key<Optional<Path>> COPYRIGHT_FONT_FILE =
      Key.perBridge("overlay-copyright-fontfile", Values.PATH.optional(), "");
  public static final Key<Boolean> NAME_ENABLED =
      Key.perBridge("overlay-speaker-name-enabled", Values.BOOLEAN, "yes");
  public static final Key<Integer> NAME_FONT_SIZE =
      Key.perBridge("overlay-speaker-name-fontsize", FONT_SIZE, "16");
  public static final Key<Optional<Path>> NAME_FONT_FILE =
      Key.perBridge("overlay-speaker-name-fontfile", Values.PATH.optional(), "");
  public static final Key<Boolean> JOB_TITLE_ENABLED =
      Key.perBridge("overlay-speaker-jobtitle-enabled", Values.BOOLEAN, "yes");
  public static final Key<Optional<Path>> WATERMARK =
      Key.perBridge("overlay-watermark-image-path", Values.PATH.optional(), "");

  private VideoKeys() {}

  /** The most that one caller is sent, in kbit/s. */
  public static int uploadKbps(Settings settings) {
    int cap = settings.get(MAX_UPLOAD_KBPS);
    if (cap > 0) {
      return cap;
    }
    VideoSize size = settings.get(SIZE);
    double pixelsPerSecond = (double) size.width() * size.height() * settings.get(FPS);
    return (int) Math.round(pixelsPerSecond * settings.get(MOTION_RANK) * 0.07 / 1024);
  }
}
