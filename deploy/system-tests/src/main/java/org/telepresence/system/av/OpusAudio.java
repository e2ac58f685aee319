package org.telepresence.system.av;

import static org.lwjgl.util.opus.Opus.OPUS_APPLICATION_RESTRICTED_LOWDELAY;
import static org.lwjgl.util.opus.Opus.OPUS_APPLICATION_VOIP;
import static org.lwjgl.util.opus.Opus.OPUS_SET_BITRATE;
import static org.lwjgl.util.opus.Opus.OPUS_SET_COMPLEXITY;
import static org.lwjgl.util.opus.Opus.opus_decode;
import static org.lwjgl.util.opus.Opus.opus_decoder_create;
import static org.lwjgl.util.opus.Opus.opus_decoder_destroy;
import static org.lwjgl.util.opus.Opus.opus_encode;
import static org.lwjgl.util.opus.Opus.opus_encoder_create;
import static org.lwjgl.util.opus.Opus.opus_encoder_ctl;
import static org.lwjgl.util.opus.Opus.opus_encoder_destroy;
import static org.lwjgl.util.opus.Opus.opus_strerror;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;

/** Opus at 48 kHz and 32 kbit/s a channel, through libopus. */
public final class OpusAudio implements AudioCodec.Coder {
  /** The complexity for live test tones. */
  static final int LIGHT = 1;

  private static final int MAX_FRAMES = 5760;

  private final int channels;
  private final long encoder;
  private final long decoder;
  private final ByteBuffer packet = ByteBuffer.allocateDirect(4000);
  private final ShortBuffer pcm =
      ByteBuffer.allocateDirect(4 * MAX_FRAMES).order(ByteOrder.nativeOrder()).asShortBuffer();

  public OpusAudio(int channels, int complexity) {
    this.channels = channels;
    int application =
        complexity == LIGHT ? OPUS_APPLICATION_RESTRICTED_LOWDELAY : OPUS_APPLICATION_VOIP;
    encoder = opus_encoder_create(48_000, channels, application, null);
    opus_encoder_ctl(encoder, OPUS_SET_BITRATE(32_000 * channels));
    opus_encoder_ctl(encoder, OPUS_SET_COMPLEXITY(complexity));
    decoder = opus_decoder_create(48_000, channels, null);
  }

  @Override
  public byte[] encode(short[] samples) {
    int length =
        opus_encode(
            encoder, pcm.clear().put(samples).flip(), samples.length / channels, packet.clear());
    byte[] payload = new byte[checked(length)];
    packet.get(payload);
    return payload;
  }

  @Override
  public short[] decode(byte[] payload) {
    int frames =
        opus_decode(decoder, packet.clear().put(payload).flip(), pcm.clear(), MAX_FRAMES, 0);
    short[] samples = new short[checked(frames) * channels];
    pcm.get(samples);
    return samples;
  }

  @Override
  public void close() {
    opus_encoder_destroy(encoder);
    opus_decoder_destroy(decoder);
  }

  private static int checked(int result) {
    if (result < 0) {
      throw new IllegalStateException("Opus: " + opus_strerror(result));
    }
    return result;
  }
}
