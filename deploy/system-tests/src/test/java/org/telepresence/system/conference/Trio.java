package org.telepresence.system.conference;

import java.util.List;
import java.util.stream.IntStream;
import org.telepresence.system.av.AudioCodec;
import org.telepresence.system.av.Recording;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Product;

/** A PCMU, a PCMA and an Opus caller on one bridge, each with a tone of their own. */
final class Trio implements AutoCloseable {
  static final List<Integer> TONES = List.of(430, 1010, 1730);
  private static final List<AudioCodec> CODECS =
      List.of(AudioCodec.PCMU, AudioCodec.PCMA, AudioCodec.OPUS);

  private final List<Phone> phones;

  Trio(Product product, String bridge) {
    phones =
        IntStream.range(0, 3)
            .mapToObj(
                i ->
                    Phone.named(CODECS.get(i).name())
                        .audio(CODECS.get(i))
                        .tone(TONES.get(i))
                        .call(product, bridge))
            .toList();
  }

  void assertEachHearsOnlyTheOthers() {
    for (int i = 0; i < 3; i++) {
      int own = TONES.get(i);
      phones
          .get(i)
          .awaitSound(
              "the others 40 dB above " + own + " Hz", heard -> holdsOnlyOthers(heard, own));
    }
  }

  @Override
  public void close() {
    phones.forEach(Phone::close);
  }

  private static boolean holdsOnlyOthers(Recording heard, int own) {
    return TONES.stream()
        .filter(tone -> tone != own)
        .allMatch(tone -> heard.hasTones(tone) && heard.levelDb(tone) - heard.levelDb(own) >= 40);
  }
}
