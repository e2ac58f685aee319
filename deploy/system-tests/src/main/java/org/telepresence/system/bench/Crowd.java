package org.telepresence.system.bench;

import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.telepresence.system.av.AudioCodec;
import org.telepresence.system.av.Camera;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.phone.PhoneSetup;
import org.telepresence.system.process.Product;

/** Callers who send ready-made content and only count what returns. Closing it hangs them up. */
final class Crowd implements AutoCloseable {
  private final Product product;
  private final List<Phone> phones = new ArrayList<>();

  Crowd(Product product) {
    this.product = product;
  }

  /** Adds the callers of a bridge that have the numbers {@code from} up to {@code to}. */
  Crowd addAudio(String bridge, AudioCodec codec, int from, int to) {
    for (int caller = from; caller < to; caller++) {
      phones.add(caller(codec, caller).call(product, bridge));
    }
    return this;
  }

  /** Adds video callers with Opus. Their cameras wait for {@link #roll}. */
  Crowd addVideo(String bridge, Footage footage, int count) {
    List<Camera> cameras = IntStream.range(0, count).mapToObj(footage::camera).toList();
    for (int caller = 0; caller < count; caller++) {
      Camera camera = cameras.get(caller);
      phones.add(
          caller(AudioCodec.OPUS, caller)
              .video(footage.codec(), Color.BLACK)
              .fps(footage.fps())
              // Level 6, so that no H.264 level limits what a caller is sent.
              .editSdp(sdp -> sdp.replace("=42e01f", "=42e03c"))
              .prepare(
                  phone -> {
                    phone.video().use(camera);
                    phone.video().keep(false);
                    phone.video().pause(true);
                  })
              .call(product, bridge));
    }
    return this;
  }

  /** Starts all cameras. */
  Crowd roll() {
    phones.forEach(phone -> phone.video().pause(false));
    return this;
  }

  List<Phone> phones() {
    return phones;
  }

  @Override
  public void close() {
    // Silence first: hanging up on a swamped bridge would take long.
    phones.forEach(Phone::vanish);
    phones.parallelStream().forEach(Phone::close);
    phones.clear();
  }

  private PhoneSetup caller(AudioCodec codec, int caller) {
    List<byte[]> packets = Voices.in(codec).of(caller);
    return Phone.named("caller" + (phones.size() + 1))
        .audio(codec)
        .rtcpMux()
        .prepare(
            phone -> {
              phone.audio().play(packets);
              phone.audio().rtp().keep(false);
            });
  }
}
