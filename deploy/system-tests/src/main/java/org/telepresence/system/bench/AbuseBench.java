package org.telepresence.system.bench;

import static org.telepresence.system.bench.Table.fixed;

import java.awt.Color;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.telepresence.system.agent.Sdp;
import org.telepresence.system.agent.UserAgent;
import org.telepresence.system.av.AudioCodec;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.peers.Sipp;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Io;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Usage;
import org.telepresence.system.process.Wait;
import org.telepresence.system.rtp.RtpPacket;
import org.telepresence.system.wire.Damage;
import org.telepresence.system.wire.Timer;
import org.telepresence.system.wire.UdpSocket;

/** Whether a running call keeps its sound through damaged packets and a storm of calls. */
final class AbuseBench {
  private static final String HEAP_CAP = "-Xmx128m";
  private static final int PACKETS_PER_MS = 5;
  private static final int CALLS_PER_SECOND = 100;

  private AbuseBench() {}

  static void damagedPackets(Rig rig) {
    try (Product product = start(rig);
        ToneProbe probe = new ToneProbe(product, "1");
        Phone insider =
            Phone.named("insider")
                .audio(AudioCodec.OPUS)
                .video(VideoCodec.VP8, Color.RED)
                .call(product, "2");
        UdpSocket stranger = new UdpSocket(0);
        UserAgent scanner = UserAgent.udp(product.port("udp"), "scanner")) {
      insider.awaitColors(Color.RED);
      String offer =
          Sdp.describe(1, "m=audio " + stranger.port() + " RTP/AVP 0", "a=rtpmap:0 PCMU/8000");
      List<String> requests =
          List.of(
              scanner.compose("INVITE", "3", offer),
              scanner.compose("OPTIONS", "3", ""),
              scanner.compose("REGISTER", "", ""));
      // Answers to damaged requests need not be readable, and would pile up.
      scanner.ignoreReplies();
      Damage damage = new Damage(1);
      AtomicInteger rounds = new AtomicInteger();
      int talkerPort = probe.talker.call().remoteSdp().audio().port();
      Runnable fivePackets =
          () -> {
            int round = rounds.incrementAndGet();
            for (int i = 0; i < 2; i++) {
              String unique = "z9hG4bK" + round + "x" + i;
              scanner.send(
                  damage.toSip(
                      requests
                          .get((round + i) % 3)
                          .replace("z9hG4bK", unique)
                          .replace("Call-ID: ", "Call-ID: " + unique)));
            }
            byte[] filler = new byte[160];
            stranger.send(
                damage.to(rtp(0, round, probe.talker.audio().rtp().ssrc(), filler)),
                Ports.loopback(talkerPort));
            insider
                .audio()
                .rtp()
                .sendRaw(
                    damage.to(
                        rtp(
                            round % 2 == 0 ? 111 : 200,
                            round,
                            insider.audio().rtp().ssrc(),
                            filler)));
            insider
                .video()
                .rtp()
                .sendRaw(
                    damage.to(
                        rtp(
                            round % 2 == 0 ? 96 : 205,
                            round,
                            insider.video().rtp().ssrc(),
                            filler)));
          };
      Usage before = product.usage();
      ThreadTimes threads = ThreadTimes.of(product.program());
      Future<?> flood = Timer.PICTURES.every(1_000_000, fivePackets);
      Wait.pass(rig.window().multipliedBy(2));
      flood.cancel(false);
      threads.printSince(product.program());
      double perSecond =
          PACKETS_PER_MS * 1e9 * rounds.get() / (System.nanoTime() - before.timeNs());
      report(fixed(perSecond, 0) + " damaged packets a second", product, probe, before);
    }
  }

  static void callRate(Rig rig) {
    Duration length = rig.window().multipliedBy(6);
    int calls = (int) length.toSeconds() * CALLS_PER_SECOND;
    try (Product product = start(rig);
        ToneProbe probe = new ToneProbe(product, "1")) {
      Usage before = product.usage();
      ThreadTimes threads = ThreadTimes.of(product.program());
      try (Sipp sipp =
          new Sipp(product, "2", calls, CALLS_PER_SECOND, calls, Duration.ofSeconds(1))) {
        Sipp.Outcome outcome = sipp.awaitOutcome();
        threads.printSince(product.program());
        report(
            "SIPp, %d calls a second: %d made, %d failed"
                .formatted(CALLS_PER_SECOND, outcome.successful(), outcome.failed()),
            product,
            probe,
            before);
      }
    }
  }

  private static Product start(Rig rig) {
    return rig.product()
        .set("video-mixed-size", "qvga")
        .unset("max-calls-per-source")
        .javaOptions(Rig.JAVA_OPTIONS + " " + HEAP_CAP)
        .rtpPorts(2000)
        .start();
  }

  /** With a type of 200 or more, the second byte is that of an RTCP packet. */
  private static byte[] rtp(int type, int round, int ssrc, byte[] payload) {
    return new RtpPacket(type & 0x7f, type > 0x7f, round, 160 * round, ssrc, payload, 0).bytes();
  }

  private static void report(String load, Product product, ToneProbe probe, Usage before) {
    Usage after = product.usage();
    ToneProbe.Verdict verdict = probe.since(before.timeNs());
    Io.run(
        () ->
            Files.writeString(
                Folders.kept("bench/under-attack.log"), product.log() + product.metrics().text()));
    String newCall;
    try (Phone late = Phone.named("late").open(product)) {
      newCall = late.dial("1").startLine().substring("SIP/2.0 ".length());
    }
    new Table(
            "With " + HEAP_CAP,
            "Seconds",
            "Cores",
            "Resident (MiB)",
            "Tone missing (ms)",
            "Longest gap (ms)",
            "Longest wait for a packet (ms)",
            "A new call then")
        .row(
            load,
            fixed((after.timeNs() - before.timeNs()) / 1e9, 0),
            fixed(after.coresSince(before), 2),
            fixed(after.residentMib(), 0),
            verdict.missing().toMillis(),
            verdict.longestGap().toMillis(),
            verdict.longestWait().toMillis(),
            newCall);
  }
}
