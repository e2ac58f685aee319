package org.telepresence.media.video.input;

import static org.telepresence.media.video.fixture.Formats.VP8;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.telepresence.common.config.VideoSize;
import org.telepresence.common.media.Codec;
import org.telepresence.common.node.Heap;
import org.telepresence.media.repair.ReorderBuffer;
import org.telepresence.media.rtp.ExtensionIds;
import org.telepresence.media.rtp.NtpClock;
import org.telepresence.media.rtp.Packet;
import org.telepresence.media.rtp.PacketCounters;
import org.telepresence.media.rtp.RtpPacket;
import org.telepresence.media.rtp.RtpSource;
import org.telepresence.media.stream.LipSync;
import org.telepresence.media.stream.ReceivedPacket;
import org.telepresence.media.video.codec.Decoder;
import org.telepresence.media.video.fixture.Camera;
import org.telepresence.media.video.fixture.Formats;
import org.telepresence.media.video.fixture.Pixels;
import org.telepresence.media.video.picture.Rect;
import org.telepresence.media.video.work.VideoMetrics;

/**
 * A real VP8 stream through the real reorder buffer, NACKs and decoder, in simulated time. The path
 * loses packets, repairs and NACKs alike, and has a round trip of 100 ms. A picture is corrupt
 * unless its pixels equal those of a loss-free decode. The sender's clock is the simulation's.
 */
public final class LossyCamera implements AutoCloseable, ReorderBuffer.Output {
  public static final int ONE_WAY_MS = 50;

  private static final NtpClock CLOCK = new NtpClock(1_700_000_000_000L, 0);

  /** The sender's wall clock when the simulation starts. */
  public static final long EPOCH_NS = (1_700_000_000L + 2_208_988_800L) * 1_000_000_000L;

  /** A picture that a tick of the compositor showed. */
  public record Shown(int takenMs, int shownMs) {}

  private static final long MS = 1_000_000;
  private static final int TICK_PHASE_MS = 7;

  public final List<Shown> shown = new ArrayList<>();
  public double loss;

  /** How far the camera's sender reports are off. */
  public long clockErrorMs;

  public boolean filming = true;
  int keyFramesAsked;
  int corrupt;

  private final Random random;
  private final int fps;
  private final boolean nacks;
  private final Map<Integer, List<Runnable>> agenda = new HashMap<>();
  private final List<Packet> history = new ArrayList<>();
  private final Map<Integer, Integer> takenMsByPixels = new HashMap<>();
  private final SimpleMeterRegistry registry = new SimpleMeterRegistry();
  private final RtpSource source = new RtpSource(1, 2000);
  private final ReorderBuffer buffer = new ReorderBuffer(this, new PacketCounters(registry));
  private final Camera camera = new Camera(VP8, 192, 144, 1_500_000);
  private final Decoder reference = new Decoder(new VideoSize(640, 480), false);
  private final long[] missing = new long[200];
  private final IncomingVideo video;
  private int nowMs;
  private int frame;
  private int tick;
  private boolean keyFrameAsked;

  public LossyCamera(long seed, int fps, boolean nacks, LipSync lipSync) {
    random = new Random(seed);
    this.fps = fps;
    this.nacks = nacks;
    buffer.setPatience((nacks ? 790 : 40) * MS);
    video =
        new IncomingVideo(
            Formats.settings("video-fps=" + fps),
            () -> carry(() -> keyFrameAsked = true),
            lipSync,
            FrameBudget.of(Heap.alone(1 << 30)),
            new VideoMetrics(registry),
            () -> nowMs * MS);
  }

  public void runUntilMs(int endMs) {
    for (; nowMs < endMs; nowMs++) {
      if (nowMs >= frame * 1000 / fps) {
        if (filming) {
          film();
        }
        frame++;
      }
      agenda.getOrDefault(nowMs, List.of()).forEach(Runnable::run);
      buffer.release(nowMs * MS);
      if (nacks && buffer.nextNackNs() <= nowMs * MS) {
        long[] asked =
            Arrays.copyOf(missing, buffer.takeNacks(missing, 2 * ONE_WAY_MS * MS, nowMs * MS));
        carry(
            () ->
                Arrays.stream(asked)
                    .forEach(sequence -> send(history.get(source.toWire(sequence)))));
      }
      if (nowMs >= TICK_PHASE_MS + tick * 1000 / fps) {
        tick++;
        look();
      }
    }
  }

  @Override
  public void onPacket(RtpPacket packet) {
    video.onPacket(packet);
  }

  @Override
  public void onLoss() {
    video.onLoss();
  }

  @Override
  public void close() {
    video.close();
    reference.close();
    camera.close();
  }

  private void film() {
    camera.paint(Color.GRAY);
    Pixels.scatter(camera.picture(), Rect.of(192, 144), random);
    keyFramesAsked += keyFrameAsked ? 1 : 0;
    int timestamp = frame * 90_000 / fps;
    source.onSenderReport(CLOCK.at((nowMs + clockErrorMs) * MS), timestamp, nowMs * MS);
    for (ReceivedPacket sent : camera.shoot(keyFrameAsked)) {
      Packet packet =
          new Packet().put8(0x80).put8(sent.marker() ? 0xe0 : 0x60).put16(history.size());
      history.add(packet.put32(timestamp).put32(1).put(sent.data(), 0, sent.length()));
      send(packet);
    }
    keyFrameAsked = false;
    reference.decode(Codec.VP8, camera.coded());
    takenMsByPixels.put(fingerprint(reference.picture()), nowMs);
  }

  private void look() {
    if (video.advance(nowMs * MS)) {
      Integer takenMs = takenMsByPixels.get(fingerprint(video.picture()));
      if (takenMs == null) {
        corrupt++;
      } else {
        shown.add(new Shown(takenMs, nowMs));
      }
    }
  }

  private void send(Packet bytes) {
    carry(
        () -> {
          RtpPacket packet = new RtpPacket();
          packet.parse(bytes);
          packet.describe(VP8, ExtensionIds.NONE, nowMs * MS);
          if (source.accept(packet, true)) {
            buffer.insert(packet, nowMs * MS);
          }
        });
  }

  private void carry(Runnable arrival) {
    // Nobody can ask for a stream's very first packets.
    if (frame == 0 || random.nextDouble() >= loss) {
      agenda.computeIfAbsent(nowMs + ONE_WAY_MS, ms -> new ArrayList<>()).add(arrival);
    }
  }

  private static int fingerprint(AVFrame picture) {
    byte[] row = new byte[picture.width()];
    int hash = 0;
    for (int y = 0; y < picture.height(); y++) {
      picture.data(0).position((long) y * picture.linesize(0)).get(row);
      hash = 31 * hash + Arrays.hashCode(row);
    }
    return hash;
  }
}
