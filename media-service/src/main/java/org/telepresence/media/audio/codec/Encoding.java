package org.telepresence.media.audio.codec;

import org.telepresence.common.media.Codec;
import org.telepresence.common.media.PayloadFormat;
import org.telepresence.media.audio.dsp.PcmFormat;

/**
 * What is fixed while an encoder is open.
 *
 * @param frameMs the codec's own unit, of which a packet holds a whole number
 */
public record Encoding(Codec codec, PcmFormat pcm, int frameMs, int packetMs) {
  private static final int DEFAULT_PACKET_MS = 20;
  private static final int MIN_PACKET_MS = 5;
  private static final int MAX_PACKET_MS = 140;
  private static final int MAX_OPUS_PACKET_MS = 120;

  /**
   * The closest that the codec comes to what a peer asked for.
   *
   * @param ptimeMs 0 for no preference
   * @param opusLimit the most that Opus is to carry
   */
  public static Encoding of(PayloadFormat format, int ptimeMs, PcmFormat opusLimit) {
    int wanted = ptimeMs > 0 ? Math.max(MIN_PACKET_MS, ptimeMs) : DEFAULT_PACKET_MS;
    Codec codec = format.codec();
    int frameMs =
        switch (codec) {
          case PCMU, PCMA, G722 -> 1;
          case G729 -> 10;
          case ILBC -> Ilbc.frameMs(format);
          case OPUS -> wanted < 20 ? 10 : 20;
          default -> 20;
        };
    int most = codec == Codec.OPUS ? MAX_OPUS_PACKET_MS : MAX_PACKET_MS;
    int packetMs = Math.max(1, Math.min(wanted, most) / frameMs) * frameMs;
    if (codec != Codec.OPUS) {
      return new Encoding(codec, Codecs.fixedFormat(codec), frameMs, packetMs);
    }
    // RFC 7587 section 6.1: both parameters say what their sender wants to receive.
    int rate = Math.min(opusLimit.rate(), format.intParameter("maxplaybackrate", 48000));
    int channels = format.intParameter("stereo", 0) == 1 ? opusLimit.channels() : 1;
    return new Encoding(
        codec, OpusDecoder.supported(new PcmFormat(rate, channels)), frameMs, packetMs);
  }
}
