package org.telepresence.media.session;

import java.util.List;
import java.util.Map;
import org.telepresence.common.media.StreamPlan.Feedback;
import org.telepresence.common.media.StreamPlan.Kind;
import org.telepresence.media.rtp.Packet;
import org.telepresence.media.session.Plans.Abilities;
import org.telepresence.media.stream.PacketizedFrame;

/**
 * Any packets into a bundle that has every feature: RTX, RED, ULPFEC and all feedback. The input is
 * a run of packets, each after a byte of length and a byte of milliseconds to wait.
 */
public final class SessionFuzz {
  private static final Abilities ALL =
      Abilities.of(List.of(Plans.VP8, Plans.RTX, Plans.RED, Plans.ULPFEC), Feedback.values());

  private SessionFuzz() {}

  public static void fuzzerTestOneInput(byte[] data) {
    Simulation simulation = new Simulation(1);
    SimulatedEnd end =
        new SimulatedEnd(simulation)
            .apply(
                Map.of(),
                Plans.audio(2),
                Plans.video(0, ALL),
                Plans.stream(Kind.SLIDES, 4, ALL, false, 0));
    PacketizedFrame frame = new PacketizedFrame();
    for (int at = 0; at + 2 <= data.length; at += 2 + (data[at] & 0xff)) {
      frame.reset(simulation.nowNs(), at % 8 == 0);
      frame.put(data, 0, Math.min(data.length, 1000));
      frame.endPacket();
      end.streams.video().send(Plans.VP8, frame);
      end.receive(Packet.copyOf(data, at + 2, Math.min(data[at] & 0xff, data.length - at - 2)));
      simulation.runMs(data[at + 1] & 0xff);
    }
  }
}
