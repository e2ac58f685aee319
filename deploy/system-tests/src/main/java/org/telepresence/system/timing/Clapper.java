package org.telepresence.system.timing;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import org.telepresence.system.av.Recording;
import org.telepresence.system.av.Scene;
import org.telepresence.system.av.Sound;
import org.telepresence.system.av.TestCard;
import org.telepresence.system.phone.AudioTrack;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.phone.Track;
import org.telepresence.system.rtp.RtcpPacket;

/**
 * A caller's sound and picture whose moment of capture can be told at the far end: a beep at each
 * whole second, and a test card whose numbered frames have their times noted.
 */
public final class Clapper implements Sound, Scene {
  public static final Color COLOR = Color.RED;
  private static final long PERIOD_NS = 1_000_000_000;
  private static final long BEEP_NS = 300_000_000;
  private static final double BEEP_AMPLITUDE = 0.5;
  private static final Sound BEEP = Sound.tone(1000, BEEP_AMPLITUDE);

  /** Keeps the caller audible between beeps, so that no gate has to open for one. */
  private static final Sound HUM = Sound.tone(300, 0.03);

  private static final int VIDEO_CLOCK = 90_000;

  /** A beep or frame: when it was captured, when it could be played, and its RTP time then. */
  private record Event(long capturedNs, long playableNs, int timestamp) {
    double delayMs() {
      return (playableNs - capturedNs) / 1e6;
    }
  }

  private final TestCard card;
  private final AtomicLongArray capturedNs = new AtomicLongArray(1 << TestCard.COUNTER_BITS);

  public Clapper(int width, int height) {
    card = new TestCard(COLOR, width, height);
  }

  @Override
  public double at(long timeNs, int channel) {
    return (Math.floorMod(timeNs, PERIOD_NS) < BEEP_NS ? BEEP : HUM).at(timeNs, channel);
  }

  @Override
  public BufferedImage paint(long frame, long timeNs) {
    capturedNs.set((int) (frame % capturedNs.length()), timeNs);
    return card.paint(frame, timeNs);
  }

  /** From capture to the earliest playing of each beep; this includes the caller's own ptime. */
  public List<Double> audioDelaysMs(Phone receiver, long sinceNs) {
    return beeps(receiver, sinceNs).stream().map(Event::delayMs).toList();
  }

  /** From capture to arrival of each frame; this includes the caller's own encoding. */
  public List<Double> videoDelaysMs(Phone receiver, long sinceNs) {
    return frames(receiver, sinceNs).stream().map(Event::delayMs).toList();
  }

  /** How much later the picture plays than the sound, at a receiver that follows sender reports. */
  public double pictureLagMs(Phone receiver, long sinceNs) {
    int audioClock = receiver.audio().codec().clockRate;
    double sound = medianShiftSeconds(beeps(receiver, sinceNs), receiver.audio(), audioClock);
    return 1000
        * (medianShiftSeconds(frames(receiver, sinceNs), receiver.video(), VIDEO_CLOCK) - sound);
  }

  /** The bridge's wall clock less the capture time; the clocks' offset cancels between tracks. */
  private static double medianShiftSeconds(List<Event> events, Track track, int clockRate) {
    List<RtcpPacket> reports = track.rtp().rtcp(RtcpPacket.Kind.SENDER_REPORT);
    if (reports.isEmpty()) {
      throw new AssertionError("no sender report has arrived");
    }
    RtcpPacket report = reports.get(reports.size() - 1);
    return Samples.of(
            events.stream()
                .map(
                    event ->
                        report.wallSeconds(event.timestamp(), clockRate) - event.capturedNs() / 1e9)
                .toList())
        .median();
  }

  private static List<Event> beeps(Phone receiver, long sinceNs) {
    List<Event> beeps = new ArrayList<>();
    int clockRate = receiver.audio().codec().clockRate;
    long loudNs = sinceNs;
    for (AudioTrack.Heard heard : receiver.audio().decodeSince(sinceNs)) {
      Recording sound = heard.sound().channel(0);
      int onset =
          IntStream.range(0, sound.frames())
              .filter(
                  frame -> Math.abs(sound.samples()[frame]) > BEEP_AMPLITUDE / 2 * Short.MAX_VALUE)
              .findFirst()
              .orElse(-1);
      if (onset >= 0) {
        long playableNs = heard.packet().timeNs() + onset * 1_000_000_000L / sound.sampleRate();
        if (playableNs - loudNs > BEEP_NS) {
          int timestamp = heard.packet().timestamp() + onset * clockRate / sound.sampleRate();
          beeps.add(
              new Event(playableNs - Math.floorMod(playableNs, PERIOD_NS), playableNs, timestamp));
        }
        loudNs = playableNs;
      }
    }
    return beeps;
  }

  private List<Event> frames(Phone receiver, long sinceNs) {
    List<Event> frames = new ArrayList<>();
    receiver
        .video()
        .decodeSince(
            sinceNs,
            (frame, picture) -> {
              int number = picture.frameNumber(COLOR);
              long captured = number < 0 ? 0 : capturedNs.get(number);
              boolean repeated =
                  !frames.isEmpty() && frames.get(frames.size() - 1).capturedNs() == captured;
              if (captured != 0 && !repeated) {
                frames.add(new Event(captured, frame.timeNs(), frame.timestamp()));
              }
            });
    return frames;
  }
}
