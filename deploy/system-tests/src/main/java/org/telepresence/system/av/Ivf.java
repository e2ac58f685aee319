package org.telepresence.system.av;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.telepresence.system.process.Io;

/** The simplest container of encoded frames that the ffmpeg program and GStreamer both read. */
public final class Ivf {
  private static final int FILE_HEADER = 32;
  private static final int FRAME_HEADER = 12;

  private Ivf() {}

  public static List<byte[]> read(Path file) {
    ByteBuffer in =
        ByteBuffer.wrap(Io.get(() -> Files.readAllBytes(file))).order(ByteOrder.LITTLE_ENDIAN);
    List<byte[]> frames = new ArrayList<>();
    in.position(FILE_HEADER);
    while (in.hasRemaining()) {
      byte[] frame = new byte[in.getInt()];
      in.position(in.position() + Long.BYTES).get(frame);
      frames.add(frame);
    }
    return frames;
  }

  /** Writes frames at an even rate. The header names no size: decoders take it from the frames. */
  public static void write(Path file, VideoCodec codec, int fps, List<byte[]> frames) {
    int size = FILE_HEADER + frames.stream().mapToInt(frame -> FRAME_HEADER + frame.length).sum();
    ByteBuffer out = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    out.put("DKIF".getBytes(US_ASCII)).putShort((short) 0).putShort((short) FILE_HEADER);
    out.put((codec == VideoCodec.VP8 ? "VP80" : "H264").getBytes(US_ASCII));
    out.putInt(0).putInt(fps).putInt(1).putInt(frames.size()).putInt(0);
    for (int i = 0; i < frames.size(); i++) {
      out.putInt(frames.get(i).length).putLong(i).put(frames.get(i));
    }
    Io.run(() -> Files.write(file, out.array()));
  }
}
