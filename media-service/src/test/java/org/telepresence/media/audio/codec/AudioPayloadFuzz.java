package org.telepresence.media.audio.codec;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.PayloadFormat;
import org.telepresence.media.audio.dsp.PcmFormat;

/** The first byte picks a codec, and the rest is a payload for its decoder. */
public final class AudioPayloadFuzz {
  static final List<Codec> CODECS =
      Codec.selectable().stream().filter(codec -> codec.kind() == Codec.Kind.AUDIO).toList();

  private AudioPayloadFuzz() {}

  public static void fuzzerTestOneInput(byte[] data) {
    if (data.length < 2) {
      return;
    }
    Codec codec = CODECS.get((data[0] & 0xFF) % CODECS.size());
    byte[] payload = Arrays.copyOfRange(data, 1, data.length);
    PayloadFormat format = new PayloadFormat(96, codec, codec.clockRate(), Map.of());
    try (Decoder decoder = Codecs.decoder(format, new PcmFormat(16000, 1))) {
      int frames = decoder.duration(payload, payload.length);
      if (frames <= 0 || frames > decoder.format().frames(Decoder.MAX_PACKET_MS)) {
        return;
      }
      float[] sound = new float[frames];
      decoder.looksQuiet(payload, payload.length);
      decoder.startsPause(payload, payload.length);
      if (decoder.protectsPrevious(payload, payload.length)) {
        decoder.recoverPrevious(payload, payload.length, sound, 0);
      }
      decoder.decode(payload, payload.length, sound, 0);
      for (float sample : sound) {
        if (!Float.isFinite(sample)) {
          throw new AssertionError(codec + " decoded to " + sample);
        }
      }
    }
  }
}
