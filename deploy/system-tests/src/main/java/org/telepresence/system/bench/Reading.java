package org.telepresence.system.bench;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Program;
import org.telepresence.system.process.Usage;
import org.telepresence.system.process.Wait;
import org.telepresence.system.rtp.RtpSession;
import org.telepresence.system.rtp.Tally;

/**
 * What a server used and delivered during one window.
 *
 * @param delivered the share of the audio packets due that arrived, over all callers
 * @param fps the video frame rate of the caller who received the least
 */
record Reading(
    double cores,
    double residentMib,
    double delivered,
    double audioKbps,
    double fps,
    double videoKbps) {
  private static final Duration PTIME = Duration.ofMillis(20);

  private record Counts(
      List<Tally> audio, long audioBytes, List<Long> frames, long videoBytes, Usage usage) {
    static Counts of(Program server, List<RtpSession> audio, List<Phone> viewers) {
      return new Counts(
          audio.stream().map(RtpSession::tally).toList(),
          audio.stream().mapToLong(RtpSession::byteCount).sum(),
          viewers.stream().map(phone -> phone.video().frameCount()).toList(),
          viewers.stream().mapToLong(phone -> phone.video().rtp().byteCount()).sum(),
          server.usage());
    }
  }

  static Reading ofAudio(Program server, List<Phone> phones, Duration window) {
    return of(server, audioOf(phones), List.of(), window);
  }

  static Reading ofVideo(Program server, List<Phone> phones, Duration window) {
    return of(server, audioOf(phones), phones, window);
  }

  static Reading of(Program server, List<RtpSession> audio, List<Phone> viewers, Duration window) {
    ThreadTimes threads = ThreadTimes.of(server);
    long startNs = System.nanoTime();
    Counts before = Counts.of(server, audio, viewers);
    Wait.pass(window);
    double seconds = (System.nanoTime() - startNs) / 1e9;
    Counts after = Counts.of(server, audio, viewers);
    threads.printSince(server);
    long due = 0;
    long arrived = 0;
    for (int i = 0; i < audio.size(); i++) {
      long owed = after.audio().get(i).dueSince(before.audio().get(i), PTIME);
      due += owed;
      arrived += Math.min(owed, after.audio().get(i).packets() - before.audio().get(i).packets());
    }
    long fewestFrames =
        IntStream.range(0, viewers.size())
            .mapToLong(i -> after.frames().get(i) - before.frames().get(i))
            .min()
            .orElse(0);
    return new Reading(
        after.usage().coresSince(before.usage()),
        after.usage().residentMib(),
        (double) arrived / due,
        (after.audioBytes() - before.audioBytes()) / 125.0 / seconds / audio.size(),
        fewestFrames / seconds,
        (after.videoBytes() - before.videoBytes()) / 125.0 / seconds / Math.max(1, viewers.size()));
  }

  private static List<RtpSession> audioOf(List<Phone> phones) {
    return phones.stream().map(phone -> phone.audio().rtp()).toList();
  }
}
