package org.telepresence.system.bench;

import static org.telepresence.system.bench.Table.fixed;
import static org.telepresence.system.bench.Table.percent;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.stream.IntStream;
import org.telepresence.system.av.AudioCodec;
import org.telepresence.system.av.OpusAudio;
import org.telepresence.system.av.Recording;
import org.telepresence.system.process.Product;

/** 100 Opus callers on one bridge, beside the cost of a codec pair for each, and beside Janus. */
final class AudioBench {
  static final int CALLERS = 100;
  private static final int REFERENCE_PACKETS = 100;

  private AudioBench() {}

  static void run(Rig rig) {
    double reference = codecPairCores();
    Table table =
        new Table(
            CALLERS + " Opus callers, three talking",
            "Cores",
            "× reference",
            "Delivered",
            "kbit/s to each",
            "Resident (MiB)");
    table.row(
        "Reference: a decoder and an encoder for each", fixed(reference, 2), "1.00", "", "", "");
    try (Product product = rig.product().rtpPorts(4 * CALLERS).start();
        Crowd crowd = new Crowd(product).addAudio("100", AudioCodec.OPUS, 0, CALLERS)) {
      rig.warm();
      row(
          table,
          "Telepresence",
          Reading.ofAudio(product.program(), crowd.phones(), rig.window()),
          reference);
    }
    try (Janus janus = new Janus()) {
      janus.join(CALLERS);
      rig.settle();
      row(
          table,
          "Janus AudioBridge",
          Reading.of(janus.program(), janus.sessions(), List.of(), rig.window()),
          reference);
    }
  }

  private static void row(Table table, String name, Reading reading, double reference) {
    table.row(
        name,
        fixed(reading.cores(), 2),
        fixed(reading.cores() / reference, 2),
        percent(reading.delivered()),
        fixed(reading.audioKbps(), 0),
        fixed(reading.residentMib(), 0));
  }

  /** Each caller's packets decoded, and speech encoded for each, by libopus as it comes. */
  private static double codecPairCores() {
    Voices voices = Voices.in(AudioCodec.OPUS);
    List<List<byte[]>> sent = IntStream.range(0, CALLERS).mapToObj(voices::of).toList();
    List<OpusAudio> coders =
        sent.stream().map(packets -> new OpusAudio(1, Voices.DEFAULT_COMPLEXITY)).toList();
    Recording speech = Voices.speech(0, AudioCodec.OPUS.sampleRate);
    int step = speech.sampleRate() / Voices.PACKETS_PER_SECOND;
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long startNs = threads.getCurrentThreadCpuTime();
    for (int packet = 0; packet < REFERENCE_PACKETS; packet++) {
      short[] mix = speech.slice(packet * step, (packet + 1) * step).samples();
      for (int caller = 0; caller < CALLERS; caller++) {
        coders.get(caller).decode(sent.get(caller).get(packet));
        coders.get(caller).encode(mix);
      }
    }
    double seconds = (threads.getCurrentThreadCpuTime() - startNs) / 1e9;
    coders.forEach(OpusAudio::close);
    return seconds * Voices.PACKETS_PER_SECOND / REFERENCE_PACKETS;
  }
}
