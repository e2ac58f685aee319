package org.telepresence.media.video.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.telepresence.media.video.fixture.Formats.VP8;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.junit.jupiter.api.Test;
import org.telepresence.common.config.VideoSize;
import org.telepresence.common.media.Codec;
import org.telepresence.media.repair.ReorderBuffer;
import org.telepresence.media.rtp.ExtensionIds;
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
 * unless its pixels equal those of a loss-free decode.
 */
class LossyVideoTest {
  private static final long MS = 1_000_000;
  private static final int ONE_WAY_MS = 50;
  private static final int FRAMES = 600;

  private final Random random = new Random(7);
  private final Map<Integer, List<Runnable>> agenda = new HashMap<>();
  private final List<Packet> history = new ArrayList<>();
  private final Set<Integer> soundPictures = new HashSet<>();
  private final SimpleMeterRegistry registry = new SimpleMeterRegistry();
  private final RtpSource source = new RtpSource(1, 2000);
  private int nowMs;
  private final IncomingVideo video =
      new IncomingVideo(
          Formats.settings("video-fps=30"),
          this::askForKeyFrame,
          new LipSync(),
          new VideoMetrics(registry),
          () -> nowMs * MS);
  private final ReorderBuffer buffer =
      new ReorderBuffer(
          new ReorderBuffer.Output() {
            @Override
            public void onPacket(RtpPacket packet) {
              video.onPacket(packet);
            }

            @Override
            public void onLoss() {
              video.onLoss();
            }
          },
          new PacketCounters(registry));
  private double loss;
  private boolean keyFrameAsked;
  private int keyFrames;
  private int shown;
  private int corrupt;

  @Test
  void atFivePercentNineFramesInTenShowAndNoKeyFrameIsNeeded() {
    run(0.05, true);

    assertThat(shown).isGreaterThanOrEqualTo(FRAMES * 9 / 10);
    assertThat(corrupt).isZero();
    assertThat(keyFrames).isZero();
  }

  @Test
  void atTwentyPercentNothingCorruptShows() {
    run(0.2, true);

    assertThat(shown).isGreaterThan(FRAMES / 2);
    assertThat(corrupt).isZero();
  }

  @Test
  void withoutRepairKeyFramesBringThePictureBackAndNothingCorruptShows() {
    run(0.02, false);

    assertThat(keyFrames).isGreaterThan(5);
    assertThat(shown).isGreaterThan(FRAMES / 5);
    assertThat(corrupt).isZero();
  }

  private void run(double lossShare, boolean nacks) {
    buffer.setPatience((nacks ? 790 : 40) * MS);
    long[] missing = new long[200];
    try (Camera camera = new Camera(VP8, 192, 144, 1_500_000);
        Decoder reference = new Decoder(new VideoSize(640, 480), false);
        video) {
      for (int frame = 0, tick = 0; tick < FRAMES + 15; nowMs++) {
        if (frame < FRAMES && nowMs >= frame * 1000 / 30) {
          film(camera, reference);
          loss = lossShare; // Nobody can ask for a stream's very first packets.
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
        if (nowMs >= 7 + tick * 1000 / 30) {
          tick++;
          look();
        }
      }
    }
    System.out.printf(
        "%.0f%% loss, NACK %b, %.1f packets a frame: %d of %d frames shown, %d corrupt, %d key frames asked%n",
        100 * lossShare,
        nacks,
        (double) history.size() / FRAMES,
        shown,
        FRAMES,
        corrupt,
        keyFrames);
  }

  private void film(Camera camera, Decoder reference) {
    camera.paint(Color.GRAY);
    Pixels.scatter(camera.picture(), Rect.of(192, 144), random);
    keyFrames += keyFrameAsked ? 1 : 0;
    for (ReceivedPacket sent : camera.shoot(keyFrameAsked)) {
      Packet packet =
          new Packet().put8(0x80).put8(sent.marker() ? 0xe0 : 0x60).put16(history.size());
      history.add(packet.put32((int) sent.timestamp()).put32(1).put(sent.data(), 0, sent.length()));
      send(packet);
    }
    keyFrameAsked = false;
    reference.decode(Codec.VP8, camera.coded());
    soundPictures.add(fingerprint(reference.picture()));
  }

  private void look() {
    if (video.advance(nowMs * MS)) {
      shown++;
      corrupt += soundPictures.contains(fingerprint(video.picture())) ? 0 : 1;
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

  private void askForKeyFrame() {
    carry(() -> keyFrameAsked = true);
  }

  private void carry(Runnable arrival) {
    if (random.nextDouble() >= loss) {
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
