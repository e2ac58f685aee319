package org.telepresence.media.video.codec;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.config.VideoKeys.EncoderKind;
import org.telepresence.common.media.Codec;
import org.telepresence.media.video.codec.TheoraEncoder.Libtheora;

/** Knows which encoders this machine has, and opens them. Any thread. */
public final class Encoders {
  private static final Logger LOG = LoggerFactory.getLogger(Encoders.class);
  private static final Encoding PROBE =
      new Encoding(Codec.H264_BP, false, 640, 480, 30, 1, 1_000_000);

  private final int cores;
  private final Optional<Libtheora> libtheora;
  private final EncoderKind kind;

  /** Tells the console what is wanted but missing. */
  public Encoders(EncoderKind wanted, int cores, Consumer<String> console) {
    this(wanted, cores, TheoraEncoder.link(), console);
  }

  Encoders(EncoderKind wanted, int cores, Optional<Libtheora> libtheora, Consumer<String> console) {
    this.cores = cores;
    this.libtheora = libtheora;
    if (libtheora.isEmpty()) {
      console.accept("theora is not offered: install the package libtheora0");
    }
    kind = wanted == EncoderKind.SOFTWARE ? wanted : probe(wanted, console);
  }

  private static EncoderKind probe(EncoderKind wanted, Consumer<String> console) {
    String setting = "video-encoder = " + wanted.name().toLowerCase(Locale.ROOT);
    try {
      new HardwareEncoder(wanted, PROBE).close();
      console.accept(setting + ": H.264 is encoded in hardware");
      return wanted;
    } catch (IllegalStateException e) {
      console.accept(setting + " is not usable (" + e.getMessage() + "); encoding in software");
      return EncoderKind.SOFTWARE;
    }
  }

  public Set<Codec> codecs() {
    Set<Codec> codecs = EnumSet.allOf(Codec.class);
    codecs.removeIf(codec -> codec.kind() != Codec.Kind.VIDEO);
    if (libtheora.isEmpty()) {
      codecs.remove(Codec.THEORA);
    }
    return codecs;
  }

  public Encoder open(Encoding encoding) {
    if (encoding.codec() == Codec.THEORA) {
      return new TheoraEncoder(libtheora.orElseThrow(), encoding);
    }
    // Cards cannot be relied on to keep a slice within one packet.
    if (kind != EncoderKind.SOFTWARE && encoding.isH264() && !encoding.singleNal()) {
      try {
        return new HardwareEncoder(kind, encoding);
      } catch (IllegalStateException e) {
        LOG.warn("encoding {} in software: {}", encoding, e.getMessage());
      }
    }
    return new FfmpegEncoder(encoding, Recipe.software(encoding, cores), context -> {});
  }
}
