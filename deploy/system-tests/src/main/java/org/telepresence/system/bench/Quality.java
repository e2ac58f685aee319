package org.telepresence.system.bench;

import java.awt.Rectangle;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Io;
import org.telepresence.system.process.Program;

/**
 * How well a mixed video shows the footage. Each tile of each frame is compared with the frame of
 * the untouched footage that it is nearest to, leaving out its rim and the strip that holds the
 * name.
 *
 * @param psnrDb of luma, from the mean squared error over all tiles and frames
 * @param moving the share of tiles that show another frame of the footage than in the frame before
 */
record Quality(double psnrDb, double moving) {
  /** Of a video with too few frames to judge. */
  static final Quality UNKNOWN = new Quality(Double.NaN, Double.NaN);

  private static final long PIXEL_BUDGET = 80L * 1280 * 720;
  private static final int SEARCH_ROW_STEP = 8;

  /** Judges the frames of a file from number {@code first} on. */
  static Quality of(Path video, int first, Grid grid) {
    int pixels = grid.width() * grid.height();
    Path luma = Folders.temporary("quality").resolve("luma");
    Program.run(
        "ffmpeg",
        "-v",
        "error",
        "-xerror",
        "-i",
        video.toString(),
        "-vf",
        "trim=start_frame=" + first + ",extractplanes=y",
        "-fps_mode",
        "passthrough",
        "-frames:v",
        "" + PIXEL_BUDGET / pixels,
        "-f",
        "rawvideo",
        luma.toString());
    return Io.get(
        () -> {
          try (InputStream in = Files.newInputStream(luma)) {
            List<Rectangle> tiles = grid.tiles();
            byte[] reference = Footage.reference(tiles.get(0).width, tiles.get(0).height);
            int[] shown = new int[tiles.size()];
            Arrays.fill(shown, -1);
            double error = 0;
            int count = 0;
            int changes = 0;
            for (byte[] frame = in.readNBytes(pixels);
                frame.length == pixels;
                frame = in.readNBytes(pixels)) {
              for (int i = 0; i < tiles.size(); i++, count++) {
                Tile tile = new Tile(frame, grid.width(), tiles.get(i), reference);
                int nearest = tile.nearest();
                error += tile.meanSquaredError(nearest, 1);
                changes += shown[i] >= 0 && shown[i] != nearest ? 1 : 0;
                shown[i] = nearest;
              }
            }
            return new Quality(
                10 * Math.log10(255 * 255 * (double) count / error),
                (double) changes / (count - tiles.size()));
          } finally {
            Files.delete(luma);
          }
        });
  }

  private record Tile(byte[] frame, int stride, Rectangle area, byte[] reference) {
    int nearest() {
      int nearest = 0;
      double least = Double.MAX_VALUE;
      for (int candidate = 0; candidate < Footage.SOURCE_FRAMES; candidate++) {
        double error = meanSquaredError(candidate, SEARCH_ROW_STEP);
        if (error < least) {
          least = error;
          nearest = candidate;
        }
      }
      return nearest;
    }

    double meanSquaredError(int sourceFrame, int rowStep) {
      int rim = area.height / 20;
      long sum = 0;
      long count = 0;
      for (int y = rim; y < area.height * 3 / 4; y += rowStep) {
        int mixed = (area.y + y) * stride + area.x;
        int source = (sourceFrame * area.height + y) * area.width;
        for (int x = rim; x < area.width - rim; x++, count++) {
          int difference = (frame[mixed + x] & 0xff) - (reference[source + x] & 0xff);
          sum += (long) difference * difference;
        }
      }
      return (double) sum / count;
    }
  }
}
