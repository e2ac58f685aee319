package org.telepresence.system.phone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.Color;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.telepresence.system.agent.Call;
import org.telepresence.system.av.AudioCodec;
import org.telepresence.system.av.Picture;
import org.telepresence.system.av.Recording;
import org.telepresence.system.av.TestCard;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.process.Ports;
import org.telepresence.system.wire.UdpSocket;

/** Calibrates the instrument: two phones call each other with no bridge between them. */
class PhoneTest {
  @ParameterizedTest
  @CsvSource({"PCMU,VP8", "G722,H264", "OPUS,H264_SINGLE_NAL", "OPUS_STEREO,H264_MAIN"})
  void measuresWhatTheOtherPhoneSends(AudioCodec audio, VideoCodec video) {
    TestCard portrait = new TestCard(Color.RED, 240, 320);
    try (UdpSocket exchange = new UdpSocket(0);
        Phone caller =
            Phone.named("caller")
                .audio(audio)
                .tone(440)
                .video(video, portrait)
                .open(exchange.port());
        Phone callee =
            Phone.named("callee").audio(audio).video(video, Color.BLUE).open(exchange.port())) {
      int both = caller.agent().localPort() + callee.agent().localPort();
      exchange.listen(
          (message, source) -> exchange.send(message, Ports.loopback(both - source.getPort())));
      CompletableFuture<Call> taken = CompletableFuture.supplyAsync(callee::answer);
      assertThat(caller.dial("callee").status()).isEqualTo(200);

      Recording heard = callee.awaitTones(440);
      assertThat(heard.levelDb(440)).isCloseTo(-14, within(1.5));
      assertThat(heard.levelDb(1000)).isLessThan(-54);
      Picture seen = callee.awaitColors(Color.RED);
      assertThat(seen.bounds(Color.RED).height).isEqualTo(320);
      assertThat(seen.circleAspect(Color.RED)).isCloseTo(1, within(0.03));
      callee.awaitPicture(
          "a later frame", next -> next.frameNumber(Color.RED) > seen.frameNumber(Color.RED));

      assertThat(caller.call().bye().status()).isEqualTo(200);
      taken.join().awaitRequest("BYE");
    }
  }
}
