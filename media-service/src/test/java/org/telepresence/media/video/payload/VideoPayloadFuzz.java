package org.telepresence.media.video.payload;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.PayloadFormat;

/** Feeds any bytes to every video depacketizer, as packets and as SDP parameters. */
public final class VideoPayloadFuzz {
  private static final List<Codec> CODECS =
      List.of(Codec.VP8, Codec.H264_BP, Codec.H263, Codec.H263_PLUS, Codec.MP4V_ES, Codec.THEORA);

  private VideoPayloadFuzz() {}

  /**
   * Each packet follows one byte: its length in the low six bits, then marker and new timestamp.
   */
  public static void fuzzerTestOneInput(byte[] data) {
    String base64 = Base64.getEncoder().encodeToString(data);
    String raw = new String(data, StandardCharsets.ISO_8859_1);
    for (Codec codec : CODECS) {
      feed(
          codec,
          Map.of(
              "sprop-parameter-sets",
              base64,
              "configuration",
              base64,
              "config",
              HexFormat.of().formatHex(data)),
          data);
      feed(codec, Map.of("sprop-parameter-sets", raw, "configuration", raw, "config", raw), data);
    }
  }

  private static void feed(Codec codec, Map<String, String> parameters, byte[] data) {
    FrameAssembler assembler =
        new FrameAssembler(
            new PayloadFormat(96, codec, 90_000, parameters),
            new Frames(),
            new LargeFrames(64 << 20));
    long timestamp = 0;
    for (int at = 0; at < data.length; ) {
      int control = data[at++];
      byte[] packet = new byte[Math.min(control & 0x3f, data.length - at)];
      System.arraycopy(data, at, packet, 0, packet.length);
      at += packet.length;
      timestamp += control >> 7 & 1;
      if (packet.length == 0) {
        assembler.lose();
      }
      assembler.add(packet, 0, packet.length, timestamp, (control & 0x40) != 0);
    }
  }
}
