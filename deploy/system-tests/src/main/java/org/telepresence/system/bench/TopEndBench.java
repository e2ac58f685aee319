package org.telepresence.system.bench;

import static org.telepresence.system.bench.Table.fixed;
import static org.telepresence.system.bench.Table.percent;

import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.process.Setup;

/** Four callers in a grid at the largest sizes and rates. */
final class TopEndBench {
  private TopEndBench() {}

  static void run(Rig full) {
    Rig rig = full.brief();
    Table table =
        new Table(
            "Output",
            "Four callers send",
            "Cores",
            "fps",
            "PSNR (dB)",
            "Audio delivered",
            "Resident (MiB)",
            "Cores at the full rate");
    measure(rig, new Footage(VideoCodec.VP8, 1920, 1080, 60, 4000), 1080, 60, table);
    Footage fullHd = new Footage(VideoCodec.H264, 1920, 1080, 60, 4000);
    measure(rig, fullHd, 1080, 60, table);
    measure(rig, new Footage(VideoCodec.H264, 1280, 720, 120, 4000), 720, 120, table);
    measure(rig, new Footage(VideoCodec.H264, 1920, 1080, 30, 3000), 2160, 30, table);
    measure(rig, fullHd, 2160, 120, table);
  }

  private static void measure(Rig rig, Footage footage, int height, int fps, Table table) {
    Setup setup =
        rig.product()
            .set("video-mixed-size", height + "p")
            .set("video-fps", fps)
            .unset("video-max-upload-bandwidth");
    GridRun run = GridRun.measure(rig, setup, footage, new Grid(height * 16 / 9, height, 2));
    Reading reading = run.reading();
    table.row(
        height + "p" + fps + " " + footage.codecName(),
        footage.height() + "p" + footage.fps(),
        fixed(reading.cores(), 2),
        fixed(reading.fps(), 1),
        fixed(run.quality().psnrDb(), 1),
        percent(reading.delivered()),
        fixed(reading.residentMib(), 0),
        fixed(reading.cores() * fps / reading.fps(), 1));
  }
}
