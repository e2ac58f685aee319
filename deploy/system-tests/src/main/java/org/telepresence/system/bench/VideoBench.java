package org.telepresence.system.bench;

import static org.telepresence.system.bench.Table.fixed;
import static org.telepresence.system.bench.Table.percent;

import java.awt.Rectangle;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Usage;

/** Nine 720p30 callers in a 720p30 grid, beside the codec floor and a GStreamer compositor. */
final class VideoBench {
  static final Footage VP8 = new Footage(VideoCodec.VP8, 1280, 720, 30, 1500);
  static final Grid GRID = new Grid(1280, 720, 3);
  private static final int OUTPUT_KBPS = 2000;

  /** Frames that an encoder's rate control is given before its quality is judged. */
  private static final int SETTLING_FRAMES = 120;

  private VideoBench() {}

  static void vp8(Rig rig) {
    run(rig, VP8);
  }

  static void h264(Rig rig) {
    run(rig, new Footage(VideoCodec.H264, 1280, 720, 30, 1500));
  }

  private static void run(Rig rig, Footage footage) {
    GridRun ours = GridRun.measure(rig, rig.product(), footage, GRID);
    double floor = floorCores(footage, false);
    double paced = floorCores(footage, true);
    Path mixed = Folders.kept("bench/gstreamer-" + footage.codec() + ".mkv");
    double gstreamer = gstreamerCores(footage, mixed);
    Quality theirs = Quality.of(mixed, SETTLING_FRAMES, GRID);
    Reading reading = ours.reading();
    Table table =
        new Table(
            "Nine " + footage.codecName() + " callers",
            "Cores",
            "× floor",
            "fps",
            "kbit/s",
            "PSNR (dB)",
            "Tiles moving",
            "Resident (MiB)");
    table.row(
        "Floor: ffmpeg decodes nine, encodes one", fixed(floor, 2), "1.00", "", "", "", "", "");
    table.row(
        "The same, paced in real time",
        fixed(paced, 2),
        fixed(paced / floor, 2),
        "",
        "",
        "",
        "",
        "");
    table.row(
        "GStreamer compositor",
        fixed(gstreamer, 2),
        fixed(gstreamer / floor, 2),
        "",
        fixed(mixed.toFile().length() / 125.0 / footage.seconds(), 0),
        fixed(theirs.psnrDb(), 2),
        percent(theirs.moving()),
        "");
    table.row(
        "Telepresence, with Opus and names",
        fixed(reading.cores(), 2),
        fixed(reading.cores() / floor, 2),
        fixed(reading.fps(), 1),
        fixed(reading.videoKbps(), 0),
        fixed(ours.quality().psnrDb(), 2),
        percent(ours.quality().moving()),
        fixed(reading.residentMib(), 0));
    new Table(
            "Audio delivered meanwhile",
            "Ticks late by under 5 ms",
            "Packets late at a caller, 99th percentile (ms)")
        .row(
            percent(reading.delivered()),
            percent(ours.punctualTicks()),
            fixed(ours.lateMs().percentile(99), 1));
  }

  private static double floorCores(Footage footage, boolean paced) {
    List<String> command = words("ffmpeg -v error -filter_threads 1");
    for (int caller = 0; caller < GRID.count(); caller++) {
      command.addAll(words((paced ? "-re " : "") + "-threads 1 -i"));
      command.add(footage.clip(caller).toString());
    }
    command.addAll(words("-map 0 " + footage.encoderOptions(OUTPUT_KBPS) + " -f null -"));
    for (int caller = 1; caller < GRID.count(); caller++) {
      command.addAll(words("-map " + caller + " -f null -"));
    }
    return cores(command, footage);
  }

  private static double gstreamerCores(Footage footage, Path output) {
    List<String> command = words("gst-launch-1.0 -q compositor name=mix background=black");
    for (int caller = 0; caller < GRID.count(); caller++) {
      Rectangle tile = GRID.tiles().get(caller);
      command.addAll(
          words(
              "sink_%d::xpos=%d sink_%1$d::ypos=%d sink_%1$d::width=%d sink_%1$d::height=%d"
                  .formatted(caller, tile.x, tile.y, tile.width, tile.height)));
    }
    String encoder =
        footage.isVp8()
            ? "vp8enc deadline=1 cpu-used=-6 end-usage=cbr lag-in-frames=0 keyframe-max-dist=9999 threads=1 target-bitrate="
                + OUTPUT_KBPS * 1000
            : "x264enc speed-preset=superfast tune=zerolatency key-int-max=9999 threads=1 bitrate="
                + OUTPUT_KBPS
                + " ! video/x-h264,profile=constrained-baseline";
    command.addAll(
        words(
            "! video/x-raw,format=I420,width=1280,height=720,framerate=30/1 ! "
                + encoder
                + " ! matroskamux ! filesink"));
    command.add("location=" + output);
    String decoder = footage.isVp8() ? "ivfparse ! avdec_vp8" : "h264parse ! avdec_h264";
    for (int caller = 0; caller < GRID.count(); caller++) {
      command.addAll(List.of("filesrc", "location=" + footage.clip(caller)));
      command.addAll(words("! " + decoder + " max-threads=1 ! mix.sink_" + caller));
    }
    return cores(command, footage);
  }

  private static double cores(List<String> command, Footage footage) {
    return Usage.cpuSecondsOf(command.toArray(String[]::new)) / footage.seconds();
  }

  private static List<String> words(String text) {
    return new ArrayList<>(List.of(text.split(" ")));
  }
}
