package org.telepresence.system.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.telepresence.system.agent.Call;
import org.telepresence.system.agent.Sdp;
import org.telepresence.system.agent.UserAgent;
import org.telepresence.system.av.AudioCodec;
import org.telepresence.system.av.Recording;
import org.telepresence.system.av.Sound;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.phone.PhoneSetup;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Program;
import org.telepresence.system.process.Wait;

class AudioTest {
  private static final int RELAYED_HZ = 330;

  private static Product product;

  @BeforeAll
  static void start() {
    product =
        Product.configure()
            .set("audio-chimes-enabled", "no")
            .section("bridge", "id = 30", "audio-dim = 3d")
            .start();
  }

  @AfterAll
  static void stop() {
    product.close();
  }

  /**
   * Each caller talks in turn, and all the others must hear it. GStreamer cannot encode G.729 or
   * iLBC, so for those it unpacks what a second bridge sends and packs it anew, 60 ms to the
   * packet.
   */
  @Test
  void oneBridgeMixesEveryCodecAsGstreamerSpeaksIt() {
    try (Phone source = Phone.named("source").tone(RELAYED_HZ).open(product);
        Pipeline pipeline = new Pipeline()) {
      assertThat(source.dial("11").status()).isEqualTo(200);
      Map<Format, PipelineLeg> callers = new LinkedHashMap<>();
      for (Format format : Format.ALL) {
        PipelineLeg caller = pipeline.call(product, "10", format);
        callers.put(format, caller);
        pipeline.listen(caller);
        if (format.encode().isEmpty()) {
          pipeline.relay(pipeline.call(product, "11", format), caller);
        } else {
          pipeline.hum(caller, tone(format));
        }
      }
      pipeline.start();
      callers.forEach(
          (format, talker) -> {
            talker.talking = true;
            await()
                .pollInterval(Duration.ofMillis(50))
                .atMost(Wait.PATIENCE)
                .untilAsserted(() -> assertThat(faults(format, pipeline)).isEmpty());
            talker.talking = false;
          });
    }
    assertThat(
            product.metrics().sum("telepresence_audio_packets_dropped_total", "reason=malformed"))
        .isZero();
  }

  @Test
  void gstreamersRedundantAudioRepairsLoss() {
    int port = Ports.free();
    String offer =
        Sdp.describe(
            1,
            "m=audio " + port + " RTP/AVP 0 100",
            "a=rtpmap:0 PCMU/8000",
            "a=rtpmap:100 red/8000",
            "a=fmtp:100 0/0");
    try (UserAgent agent = UserAgent.udp(product.port("udp"), "red");
        Call call = agent.invite("40", offer);
        Phone listener = Phone.named("listener").sound(Sound.SILENCE).call(product, "40")) {
      String pipeline =
          "gst-launch-1.0 audiotestsrc is-live=true volume=0.2 samplesperbuffer=160 freq=440 ! mulawenc ! rtppcmupay ! rtpredenc pt=100 distance=1 ! identity drop-probability=0.2 ! udpsink host=%s bind-address=%1$s port=%d bind-port=%d"
              .formatted(Ports.LOOPBACK, call.remoteSdp().audio().port(), port);
      try (Program gstreamer = Program.start(pipeline.split(" ", -1))) {
        gstreamer.awaitLog("PLAYING");
        listener.awaitTones(440);
        Wait.until(
            "lost packets to be recovered",
            () ->
                product.metrics().sum("telepresence_audio_frames_total", "outcome=recovered") >= 5);
      }
    }
  }

  @Test
  void aPositionPutsTheTalkerInOneEarAndNeverInTheirOwn() {
    try (Phone left = stereo("left", "[-1.0f, 0.0f, 0.0f]").tone(2000).call(product, "30");
        Phone right =
            stereo("right", "[1.0f, 0.0f, 0.0f]").sound(Sound.SILENCE).call(product, "30");
        Phone mono = Phone.named("mono").sound(Sound.SILENCE).call(product, "30")) {
      right.awaitSound("2 kHz on the left", sound -> leads(sound, 0));
      mono.awaitTones(2000);
      left.awaitNoTones(2000);
      left.audio().play(Sound.SILENCE);
      right.audio().play(Sound.tone(2000));
      left.awaitSound("2 kHz on the right", sound -> leads(sound, 1));
      right.awaitNoTones(2000);
    }
  }

  @Test
  void keypadTonesStayOutOfTheMix() {
    try (Phone talker = Phone.named("talker").tone(440).call(product, "20");
        Phone listener = Phone.named("listener").sound(Sound.SILENCE).call(product, "20")) {
      listener.awaitTones(440);
      talker.audio().play(Sound.sum(Sound.tone(770), Sound.tone(1336)));
      listener.awaitNoTones(440, 770, 1336);
      talker.audio().play(Sound.tone(770));
      listener.awaitTones(770);
    }
  }

  private static PhoneSetup stereo(String user, String position) {
    return Phone.named(user).audio(AudioCodec.OPUS_STEREO).header("TP-AudioPosition: " + position);
  }

  private static boolean leads(Recording sound, int ear) {
    return sound.channel(ear).hasTones(2000)
        && sound.channel(ear).levelDb(2000) >= sound.channel(1 - ear).levelDb(2000) + 6;
  }

  private static int tone(Format format) {
    return format.encode().isEmpty() ? RELAYED_HZ : 400 + 40 * Format.ALL.indexOf(format);
  }

  private static List<String> faults(Format talker, Pipeline pipeline) {
    List<String> faults = new ArrayList<>();
    for (Format listener : Format.ALL) {
      Recording heard = pipeline.heard(listener).last(Duration.ofMillis(200));
      double levelDb = heard.levelDb(tone(talker));
      boolean right =
          listener.equals(talker)
              ? levelDb < -54
              : Math.abs(levelDb + 14) < 5 && levelDb > heard.levelDb() - 1.5;
      if (heard.frames() == 0 || !right) {
        faults.add(
            "%s hears %s at %.1f dB in %s"
                .formatted(listener.name(), talker.name(), levelDb, heard));
      }
    }
    return faults;
  }
}
