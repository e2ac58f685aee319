package org.telepresence.system.bench;

import java.nio.file.Path;
import java.util.List;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.phone.VideoTrack;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Metrics;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Setup;
import org.telepresence.system.rtp.RtpPacket;
import org.telepresence.system.timing.Samples;

/**
 * One bridge of video callers, measured after warm-up.
 *
 * @param lateMs how late one caller's audio packets arrived, against the earliest of them
 * @param punctualTicks the share of audio ticks that began within 5 ms, by the product's own metric
 */
record GridRun(Reading reading, Quality quality, Samples lateMs, double punctualTicks) {
  static GridRun measure(Rig rig, Setup setup, Footage footage, Grid grid) {
    Path received =
        Folders.kept("bench/%s-%dp%d.ivf".formatted(footage.codec(), grid.height(), footage.fps()));
    Reading reading;
    Samples late;
    double punctual;
    int firstFrame;
    boolean judgeable;
    // The clips are made before the product starts, so that its warm-up is all under load.
    for (int caller = 0; caller < grid.count(); caller++) {
      footage.clip(caller);
    }
    try (Product product = setup.start();
        Crowd crowd = new Crowd(product).addVideo("100", footage, grid.count())) {
      Phone viewer = crowd.phones().get(grid.count() - 1);
      VideoTrack video = viewer.video();
      video.keep(true);
      video.rtp().sendPli();
      crowd.roll();
      rig.warm();
      viewer.audio().rtp().keep(true);
      firstFrame = video.frames().size();
      Metrics before = product.metrics();
      reading = Reading.ofVideo(product.program(), crowd.phones(), rig.window());
      Metrics after = product.metrics();
      punctual = ticksWithin("0.005", before, after) / ticksWithin("+Inf", before, after);
      late = lateness(viewer.audio().rtp().packets(), viewer.audio().codec().clockRate);
      judgeable = video.frames().size() > firstFrame + 1;
      video.save(received);
    }
    Quality quality = judgeable ? Quality.of(received, firstFrame, grid) : Quality.UNKNOWN;
    return new GridRun(reading, quality, late, punctual);
  }

  private static double ticksWithin(String seconds, Metrics before, Metrics after) {
    String histogram = "telepresence_audio_tick_lateness_seconds_bucket";
    return after.sum(histogram, "le=" + seconds) - before.sum(histogram, "le=" + seconds);
  }

  private static Samples lateness(List<RtpPacket> packets, int clockRate) {
    RtpPacket first = packets.get(0);
    List<Double> offsets =
        packets.stream()
            .map(
                packet ->
                    (packet.timeNs() - first.timeNs()) / 1e6
                        - (packet.timestamp() - first.timestamp()) * 1e3 / clockRate)
            .toList();
    double earliest = Samples.of(offsets).percentile(0);
    return Samples.of(offsets.stream().map(offset -> offset - earliest).toList());
  }
}
