package org.telepresence.media.audio.codec;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.PayloadFormat;
import org.telepresence.media.audio.dsp.PcmFormat;

/** Opens the decoder and the encoder of each audio codec. */
public final class Codecs {
  private Codecs() {}

  /** The wanted codecs whose libraries load. Each one that does not gets a line on the console. */
  public static Set<Codec> available(List<Codec> wanted, Consumer<String> console) {
    return available(wanted, console, Codecs::exercise);
  }

  static Set<Codec> available(List<Codec> wanted, Consumer<String> console, Consumer<Codec> trial) {
    Set<Codec> found = EnumSet.noneOf(Codec.class);
    for (Codec codec : wanted) {
      if (codec.kind() != Codec.Kind.AUDIO) {
        continue;
      }
      try {
        trial.accept(codec);
        found.add(codec);
      } catch (LinkageError | IllegalStateException e) {
        console.accept("Codec " + codec.configName() + " is not offered: " + remedy(codec, e));
      }
    }
    return Collections.unmodifiableSet(found);
  }

  /** Opens a decoder; only Opus has a choice of format, and stays within the limit. */
  public static Decoder decoder(PayloadFormat format, PcmFormat opusLimit) {
    Codec codec = format.codec();
    return switch (codec) {
      case OPUS -> new OpusDecoder(OpusDecoder.supported(opusLimit));
      case PCMU -> G711.MU_LAW;
      case PCMA -> G711.A_LAW;
      case G722 -> G722.decoder();
      case G729 -> G729.decoder();
      case GSM -> new Gsm();
      case ILBC -> Ilbc.decoder(Ilbc.frameMs(format));
      case AMR_NB_OA, AMR_NB_BE -> Amr.decoder(codec == Codec.AMR_NB_OA);
      case SPEEX_NB, SPEEX_WB, SPEEX_UWB -> Speex.decoder(fixedFormat(codec));
      default -> throw new IllegalArgumentException(codec + " is not an audio codec");
    };
  }

  public static Encoder encoder(Encoding encoding) {
    Codec codec = encoding.codec();
    return switch (codec) {
      case OPUS -> new OpusEncoder(encoding.pcm());
      case PCMU -> G711.MU_LAW;
      case PCMA -> G711.A_LAW;
      case G722 -> G722.encoder(encoding);
      case G729 -> G729.encoder();
      case GSM -> new Gsm();
      case ILBC -> Ilbc.encoder(encoding.frameMs());
      case AMR_NB_OA, AMR_NB_BE -> Amr.encoder(codec == Codec.AMR_NB_OA);
      case SPEEX_NB, SPEEX_WB, SPEEX_UWB -> Speex.encoder(encoding);
      default -> throw new IllegalArgumentException(codec + " is not an audio codec");
    };
  }

  static PcmFormat fixedFormat(Codec codec) {
    // RFC 3551 section 4.5.2: G.722 samples at twice its RTP clock.
    return new PcmFormat(codec == Codec.G722 ? 16000 : codec.clockRate(), 1);
  }

  /** Also keeps the loading of libraries and classes out of a caller's first tick. */
  private static void exercise(Codec codec) {
    PayloadFormat format = new PayloadFormat(0, codec, codec.clockRate(), Map.of());
    Encoding encoding = Encoding.of(format, 0, new PcmFormat(48000, 1));
    float[] samples = new float[encoding.pcm().samples(encoding.packetMs())];
    byte[] payload = new byte[Encoder.MAX_PAYLOAD];
    try (Encoder encoder = encoder(encoding);
        Decoder decoder = decoder(format, encoding.pcm())) {
      if (!decoder.decode(payload, encoder.encode(samples, payload), samples, 0)) {
        throw new IllegalStateException("it cannot decode its own output");
      }
    }
  }

  private static String remedy(Codec codec, Throwable fault) {
    return switch (codec) {
      case G729 -> "install the package libbcg729-0";
      case GSM -> "install the package libgsm1";
      default -> "its bundled library does not work here (" + fault + ")";
    };
  }
}
