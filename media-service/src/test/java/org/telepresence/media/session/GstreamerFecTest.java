package org.telepresence.media.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.telepresence.media.rtp.Packet;
import org.telepresence.media.rtp.PacketCounters.Repair;
import org.telepresence.media.session.Plans.Abilities;
import org.telepresence.media.transport.Programs;

/** RED and ULPFEC as GStreamer makes them. */
class GstreamerFecTest {
  private static final String PIPELINE =
      "gst-launch-1.0 -q videotestsrc num-buffers=12 pattern=snow"
          + " ! video/x-raw,width=160,height=120 ! vp8enc deadline=1"
          + " ! rtpvp8pay pt=96 mtu=600 seqnum-offset=65500 ! rtpulpfecenc pt=99 percentage=30"
          + " ! rtpredenc pt=98 allow-no-red-blocks=true ! rtpstreampay ! fdsink";

  @Test
  void lostPacketsAreRebuiltByteForByte() throws Exception {
    Programs.assumeInstalled("gst-launch-1.0");
    Process gstreamer = new ProcessBuilder(PIPELINE.split(" ")).start();
    byte[] stream = gstreamer.getInputStream().readAllBytes();
    assertThat(gstreamer.waitFor()).isZero();
    Watcher whole = new Watcher();
    Watcher lossy = new Watcher();

    play(stream, whole, false);
    SimulatedEnd end = play(stream, lossy, true);

    assertThat(end.counters.counted(Repair.RECOVERED_BY_FEC)).isGreaterThan(5);
    assertThat(lossy.payloads).containsExactlyElementsOf(whole.payloads);
  }

  /** Loses, if asked, the last packet of each picture from the third on. */
  private static SimulatedEnd play(byte[] stream, Watcher watcher, boolean lose) {
    Simulation simulation = new Simulation(1);
    Abilities abilities = Abilities.of(List.of(Plans.VP8, Plans.RED, Plans.ULPFEC));
    SimulatedEnd end = new SimulatedEnd(simulation).apply(Map.of(), Plans.video(1, abilities));
    end.streams.video().setReceiver(watcher);
    int pictures = 0;
    for (ByteBuffer in = ByteBuffer.wrap(stream); in.hasRemaining(); ) {
      byte[] bytes = new byte[in.getChar()];
      in.get(bytes);
      boolean endsPicture = bytes[1] < 0 && bytes[12] == 96;
      if (!(lose && endsPicture && ++pictures > 2)) {
        end.receive(Packet.copyOf(bytes));
      }
      simulation.runMs(1);
    }
    return end;
  }
}
