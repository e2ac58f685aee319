package org.telepresence.system.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.telepresence.system.av.Camera;
import org.telepresence.system.av.Ivf;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Io;
import org.telepresence.system.process.Program;

/**
 * Hand-held camera footage from Debian's forensics-samples-files, played to and fro and encoded
 * once. Each caller's clip starts at another point of it.
 */
record Footage(VideoCodec codec, int width, int height, int fps, int kbps) {
  static final int CLIP_FRAMES = 240;
  static final int SOURCE_FRAMES = 40;
  private static final String SOURCE =
      "/usr/share/forensics-samples/original-files/movie1/VID_20191220_170832.mp4";
  private static final byte[] ACCESS_UNIT_DELIMITER = {0, 0, 0, 1, 9};

  boolean isVp8() {
    return codec == VideoCodec.VP8;
  }

  String codecName() {
    return isVp8() ? "VP8" : "H.264";
  }

  double seconds() {
    return (double) CLIP_FRAMES / fps;
  }

  /** The options of the ffmpeg program for real-time encoding on one thread. */
  String encoderOptions(int rateKbps) {
    String encoder =
        isVp8()
            ? "libvpx -deadline realtime -cpu-used -6 -lag-in-frames 0 -minrate " + rateKbps + "k"
            : "libx264 -preset superfast -tune zerolatency -profile:v baseline -aud 1";
    return "-c:v %s -threads 1 -g 9999 -b:v %dk -maxrate %<dk -bufsize %<dk"
        .formatted(encoder, rateKbps);
  }

  /** An IVF file of VP8, or an H.264 byte stream. */
  Path clip(int caller) {
    String name =
        "%dx%d-%d-%dk-%d.%s".formatted(width, height, fps, kbps, caller, isVp8() ? "ivf" : "h264");
    String filter =
        "scale=%d:%d,trim=end_frame=%d,split[a][b];[b]reverse[c];[a][c]concat,"
                .formatted(width, height, SOURCE_FRAMES)
            + "loop=-1:%d,trim=start_frame=%d,setpts=N/%d/TB"
                .formatted(2 * SOURCE_FRAMES, 9 * caller, fps);
    return cached(
        name,
        "-filter_complex %s -an -r %d -frames:v %d %s"
            .formatted(filter, fps, CLIP_FRAMES, encoderOptions(kbps)));
  }

  /** The luma planes of the untouched footage at a tile's size, one after the other. */
  static byte[] reference(int width, int height) {
    String options =
        "-vf scale=%d:%d:flags=lanczos,format=yuv420p,extractplanes=y -fps_mode passthrough -frames:v %d -f rawvideo";
    Path file =
        cached(width + "x" + height + ".luma", options.formatted(width, height, SOURCE_FRAMES));
    return Io.get(() -> Files.readAllBytes(file));
  }

  /**
   * Repeats a caller's clip whatever the bridge asks for, except that it rewinds for a key frame.
   */
  Camera camera(int caller) {
    List<byte[]> frames = isVp8() ? Ivf.read(clip(caller)) : accessUnits(clip(caller));
    return new Camera() {
      private int position;

      @Override
      public byte[] next(long timeNs, boolean keyFrame) {
        position = keyFrame ? 0 : position % frames.size();
        return frames.get(position++);
      }
    };
  }

  private static Path cached(String name, String options) {
    Path file = Folders.kept("footage/" + name);
    if (!Files.exists(file)) {
      Path partial = file.resolveSibling("partial-" + name);
      List<String> command = new ArrayList<>(List.of("ffmpeg", "-v", "error", "-y", "-i", SOURCE));
      command.addAll(List.of(options.split(" ")));
      command.add(partial.toString());
      Program.run(command.toArray(String[]::new));
      Io.run(() -> Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE));
    }
    return file;
  }

  private static List<byte[]> accessUnits(Path file) {
    byte[] stream = Io.get(() -> Files.readAllBytes(file));
    int mark = ACCESS_UNIT_DELIMITER.length;
    List<byte[]> units = new ArrayList<>();
    int start = 0;
    for (int at = mark; at <= stream.length; at++) {
      if (at == stream.length
          || (at + mark < stream.length
              && Arrays.equals(stream, at, at + mark, ACCESS_UNIT_DELIMITER, 0, mark))) {
        units.add(Arrays.copyOfRange(stream, start + mark + 1, at));
        start = at;
      }
    }
    return units;
  }
}
