package org.telepresence.system.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.telepresence.system.CappedNode;
import org.telepresence.system.agent.SipMessage;
import org.telepresence.system.process.Wait;
import org.telepresence.system.rtp.RtpPacket;

/** Makes a node hold as much incoming video as it will, on every leg that it is given. */
final class VideoFlood {
  private static final int VP8 = 96;
  private static final int LARGEST_PAYLOAD = 16 * 1024 - 12;

  /** Each leg is sent about 4 MB in a round. */
  private static final int STEPS = 255;

  /** The payload descriptor and the beginning of a key frame of 16x16 pixels. */
  private static final byte[] KEY_FRAME = {0x10, 0x10, 0, 0, (byte) 0x9d, 1, 0x2a, 16, 0, 16, 0};

  private enum Hoard {
    UNFINISHED_FRAME,
    PACKETS_BEHIND_A_HOLE,
    FRAMES_NOT_YET_DUE
  }

  private final CappedNode node;
  private final List<Stream> streams = new ArrayList<>();

  VideoFlood(CappedNode node) {
    this.node = node;
  }

  /** Takes the answer to {@link CappedNode#videoOffer}, and gives it back. */
  SipMessage add(SipMessage answer) {
    if (answer.status() == 200) {
      streams.add(new Stream(answer.sdp().video().address()));
    }
    return answer;
  }

  /** Goes past each of the three budgets with all legs, and then fills the three together. */
  void run() {
    double lost = droppedFrames("incomplete");
    round(leg -> Hoard.UNFINISHED_FRAME);
    assertThat(droppedFrames("incomplete")).isGreaterThan(lost);

    double abandoned = abandonedPackets();
    round(leg -> Hoard.PACKETS_BEHIND_A_HOLE);
    Wait.until("each leg to give up", () -> abandonedPackets() >= abandoned + streams.size());

    double behind = droppedFrames("decoder_behind");
    Wait.until(
        "full queues",
        () -> {
          round(leg -> Hoard.FRAMES_NOT_YET_DUE);
          return droppedFrames("decoder_behind") > behind;
        });

    for (int turn = 0; turn < Hoard.values().length; turn++) {
      int shift = turn;
      round(leg -> Hoard.values()[(leg + shift) % Hoard.values().length]);
    }
  }

  /** Waits for the node to read each burst, so that the kernel drops little. */
  private void round(IntFunction<Hoard> hoardOfLeg) {
    double expected = received();
    for (int step = 0; step < STEPS; step++) {
      for (int leg = 0; leg < streams.size(); leg++) {
        expected += streams.get(leg).send(hoardOfLeg.apply(leg), step);
      }
      if (step % 8 == 7) {
        double burstRead = expected;
        Wait.atMost(Duration.ofSeconds(1), () -> received() >= burstRead);
        expected = received();
      }
    }
  }

  private double received() {
    return node.media.metrics().sum("telepresence_packets_received_total");
  }

  private double abandonedPackets() {
    return node.media.metrics().sum("telepresence_packets_repair_total", "kind=abandoned");
  }

  private double droppedFrames(String reason) {
    return node.media.metrics().sum("telepresence_video_frames_dropped_total", "reason=" + reason);
  }

  private final class Stream {
    private final InetSocketAddress to;
    private int sequence;
    private int timestamp;

    Stream(InetSocketAddress to) {
      this.to = to;
    }

    /** Gives the number of packets. */
    int send(Hoard hoard, int step) {
      switch (hoard) {
        case UNFINISHED_FRAME -> send(step == 0, false, LARGEST_PAYLOAD);
        // Just short enough to stay in the stream's own buffer; their clock runs ahead.
        case FRAMES_NOT_YET_DUE -> send(step % 15 == 0, step % 15 == 14, LARGEST_PAYLOAD);
        case PACKETS_BEHIND_A_HOLE -> {
          sequence += step % 100 == 1 ? 1 : 0;
          // The storage of small packets is kept for reuse.
          if (step < STEPS / 2) {
            send(step == 0, false, LARGEST_PAYLOAD);
          } else {
            for (int i = 0; i < 8; i++) {
              send(false, false, 1900);
            }
            return 8;
          }
        }
      }
      return 1;
    }

    private void send(boolean begins, boolean ends, int bytes) {
      byte[] payload = new byte[bytes];
      if (begins) {
        timestamp += 90_000;
        System.arraycopy(KEY_FRAME, 0, payload, 0, KEY_FRAME.length);
      }
      node.mediaSink.send(
          new RtpPacket(VP8, ends, sequence++, timestamp, 1, payload, 0).bytes(), to);
    }
  }
}
