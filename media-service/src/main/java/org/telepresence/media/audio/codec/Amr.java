package org.telepresence.media.audio.codec;

import java.util.List;
import java.util.stream.IntStream;
import org.telepresence.common.media.PayloadFormat;
import org.telepresence.media.audio.dsp.PcmFormat;

/** AMR-NB through FFmpeg's OpenCORE codec. */
public final class Amr {
  private static final String NAME = "libopencore_amrnb";
  private static final int FRAME = 160;
  private static final int BEST_MODE = 7;
  private static final byte NO_DATA = 0x7C;
  private static final int GOOD_QUALITY = 0x04;

  private Amr() {}

  /** The bit/s of the modes that the peer's {@code mode-set} allows, rising; never empty. */
  public static int[] bitrates(PayloadFormat format) {
    List<String> listed =
        List.of(format.parameters().getOrDefault("mode-set", "").trim().split("\\s*,\\s*", -1));
    int[] allowed =
        IntStream.rangeClosed(0, BEST_MODE)
            .filter(mode -> listed.contains(Integer.toString(mode)))
            .toArray();
    return (allowed.length > 0 ? IntStream.of(allowed) : IntStream.rangeClosed(0, BEST_MODE))
        .map(AmrPayload::bitrate)
        .toArray();
  }

  static Decoder decoder(boolean octetAligned) {
    return new AmrDecoder(new AmrPayload(octetAligned));
  }

  static Encoder encoder(boolean octetAligned) {
    return new AmrEncoder(new AmrPayload(octetAligned));
  }

  private static final class AmrDecoder implements Decoder {
    private final FfmpegCodec codec = FfmpegCodec.decoder(NAME, 8000);
    private final byte[] frame = new byte[AmrPayload.MAX_FRAME_BYTES];
    private final AmrPayload packing;
    private int requestedBitrate = Integer.MAX_VALUE;

    AmrDecoder(AmrPayload packing) {
      this.packing = packing;
    }

    @Override
    public PcmFormat format() {
      return PcmFormat.NARROWBAND;
    }

    @Override
    public int duration(byte[] payload, int length) {
      int count = packing.frameCount(payload, length);
      if (count < 0) {
        return -1;
      }
      // Noted here, because a muted caller's payloads are measured but never decoded.
      int mode = AmrPayload.requestedMode(payload);
      requestedBitrate = mode <= BEST_MODE ? AmrPayload.bitrate(mode) : Integer.MAX_VALUE;
      return count * FRAME;
    }

    @Override
    public boolean decode(byte[] payload, int length, float[] out, int at) {
      int count = packing.frameCount(payload, length);
      for (int i = 0; i < count; i++) {
        int size = packing.readFrame(payload, count, i, frame);
        boolean done =
            (frame[0] & GOOD_QUALITY) != 0
                ? codec.decode(frame, size, out, at + i * FRAME, FRAME)
                : conceal(out, at + i * FRAME, FRAME) > 0;
        if (!done) {
          return false;
        }
      }
      return true;
    }

    @Override
    public int conceal(float[] out, int at, int frames) {
      frame[0] = NO_DATA;
      return codec.decode(frame, 1, out, at, FRAME) ? FRAME : 0;
    }

    @Override
    public boolean startsPause(byte[] payload, int length) {
      int last = packing.frameCount(payload, length) - 1;
      return packing.frameType(payload, last) >= AmrPayload.FIRST_NON_SPEECH;
    }

    @Override
    public int requestedBitrate() {
      return requestedBitrate;
    }

    @Override
    public void close() {
      codec.close();
    }
  }

  private static final class AmrEncoder implements Encoder {
    private final FfmpegCodec codec =
        FfmpegCodec.encoder(NAME, 8000, context -> context.bit_rate(AmrPayload.bitrate(BEST_MODE)));
    private final byte[] frame = new byte[AmrPayload.MAX_FRAME_BYTES];
    private final AmrPayload packing;

    AmrEncoder(AmrPayload packing) {
      this.packing = packing;
    }

    @Override
    public void tune(Tuning tuning) {
      codec.setBitrate(tuning.bitrate());
    }

    @Override
    public int encode(float[] samples, byte[] payload) {
      int count = samples.length / FRAME;
      int length = 0;
      for (int i = 0; i < count; i++) {
        if (codec.encode(samples, i * FRAME, frame) == 0) {
          frame[0] = NO_DATA;
        }
        length = packing.writeFrame(frame, count, i, payload);
      }
      return length;
    }

    @Override
    public void close() {
      codec.close();
    }
  }
}
