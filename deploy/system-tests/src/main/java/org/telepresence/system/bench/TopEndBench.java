package org.telepresence.system.bench;

import static org.telepresence.system.bench.Table.fixed;
import static org.telepresence.system.bench.Table.percent;

import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.process.Setup;

/** Four callers in a grid at the largest sizes and rates. */
final class TopEndBench {
  private static final int NO_CAP = -1;

  private TopEndBench() {}

  static void run(Rig full) {
    Rig rig = full.brief();
    Table table =
        new Table(
            "Output",
            "Four callers send",
            "Cores",
            "fps",
            "kbit/s",
            "PSNR (dB)",
            "Audio delivered",
            "Resident (MiB)",
            "Cores at the full rate");
    Footage vp8 = new Footage(VideoCodec.VP8, 1920, 1080, 60, 4000);
    Footage fullHd = new Footage(VideoCodec.H264, 1920, 1080, 60, 4000);
    for (int capKbps : new int[] {NO_CAP, 6000}) {
      measure(rig, vp8, 1080, 60, capKbps, table);
      measure(rig, fullHd, 1080, 60, capKbps, table);
    }
    measure(rig, new Footage(VideoCodec.H264, 1280, 720, 120, 4000), 720, 120, NO_CAP, table);
    measure(rig, new Footage(VideoCodec.H264, 1920, 1080, 30, 3000), 2160, 30, NO_CAP, table);
    measure(rig, fullHd, 2160, 120, NO_CAP, table);
  }

  private static void measure(
      Rig rig, Footage footage, int height, int fps, int capKbps, Table table) {
    Setup setup =
        rig.product()
            .set("video-mixed-size", height + "p")
            .set("video-fps", fps)
            .set("video-max-upload-bandwidth", capKbps);
    GridRun run = GridRun.measure(rig, setup, footage, new Grid(height * 16 / 9, height, 2));
    Reading reading = run.reading();
    table.row(
        height + "p" + fps + " " + footage.codecName(),
        footage.height() + "p" + footage.fps(),
        fixed(reading.cores(), 2),
        fixed(reading.fps(), 1),
        fixed(reading.videoKbps(), 0),
        fixed(run.quality().psnrDb(), 1),
        percent(reading.delivered()),
        fixed(reading.residentMib(), 0),
        fixed(reading.cores() * fps / reading.fps(), 1));
  }
}
