package org.telepresence.media.audio.codec;

import static org.lwjgl.system.MemoryUtil.NULL;
import static org.lwjgl.util.opus.Opus.opus_encoder_ctl;

import org.lwjgl.system.MemoryUtil;
import org.lwjgl.util.opus.Opus;
import org.telepresence.media.audio.dsp.Pcm;
import org.telepresence.media.audio.dsp.PcmFormat;
import org.telepresence.media.natives.NativeObjects;

/** libopus's encoder. */
final class OpusEncoder implements Encoder {
  /** Above this libopus adds a music analysis and wider searches that speech gains little from. */
  private static final int COMPLEXITY = 5;

  /** DTX is allowed only below this level, or libopus would take a steady tone for noise. */
  private static final float DTX_BELOW_DB = -50;

  /**
   * From this bitrate a channel, CELT alone codes full-band speech well, at less cost than the
   * hybrid with SILK that libopus prefers for speech. SILK conceals loss better, and has FEC and
   * DTX.
   */
  private static final int CELT_FROM_BITRATE = 32_000;

  private final int channels;
  private final boolean fullBand;
  private final long state;
  private boolean dtxWanted;
  private boolean dtxOn;

  OpusEncoder(PcmFormat format) {
    channels = format.channels();
    fullBand = format.rate() == 48_000;
    state = Opus.nopus_encoder_create(format.rate(), channels, Opus.OPUS_APPLICATION_VOIP, NULL);
    if (state == NULL) {
      throw new IllegalStateException("cannot open an Opus encoder for " + format);
    }
    NativeObjects.opened();
    opus_encoder_ctl(state, Opus.OPUS_SET_COMPLEXITY(COMPLEXITY));
  }

  @Override
  public void tune(Tuning tuning) {
    opus_encoder_ctl(state, Opus.OPUS_SET_BITRATE(tuning.bitrate()));
    opus_encoder_ctl(state, Opus.OPUS_SET_INBAND_FEC(tuning.fecLossPercent() > 0 ? 1 : 0));
    opus_encoder_ctl(state, Opus.OPUS_SET_PACKET_LOSS_PERC(tuning.fecLossPercent()));
    opus_encoder_ctl(state, Opus.OPUS_SET_VBR(tuning.constantBitrate() ? 0 : 1));
    boolean celt =
        fullBand
            && tuning.bitrate() >= CELT_FROM_BITRATE * channels
            && tuning.lossFree()
            && !tuning.dtx();
    opus_encoder_ctl(state, Opus.OPUS_SET_SIGNAL(celt ? Opus.OPUS_SIGNAL_MUSIC : Opus.OPUS_AUTO));
    dtxWanted = tuning.dtx();
  }

  @Override
  public int encode(float[] samples, byte[] payload) {
    boolean dtx = dtxWanted && Pcm.levelDb(samples, 0, samples.length) < DTX_BELOW_DB;
    if (dtx != dtxOn) {
      dtxOn = dtx;
      opus_encoder_ctl(state, Opus.OPUS_SET_DTX(dtx ? 1 : 0));
    }
    Scratch scratch = Scratch.get();
    scratch.samples.put(0, samples);
    int length =
        Opus.nopus_encode_float(
            state,
            scratch.samplesAddress,
            samples.length / channels,
            scratch.bytesAddress,
            MAX_PAYLOAD);
    if (length < 0) {
      throw new IllegalStateException("cannot encode Opus: " + Opus.opus_strerror(length));
    }
    scratch.bytes.get(0, payload, 0, length);
    return dtx && length <= 2 ? 0 : length;
  }

  /** libopus keeps its state in one block without pointers into itself, and allows copies. */
  @Override
  public boolean copyStateFrom(Encoder other) {
    OpusEncoder source = (OpusEncoder) other;
    MemoryUtil.memCopy(source.state, state, Opus.opus_encoder_get_size(channels));
    dtxWanted = source.dtxWanted;
    dtxOn = source.dtxOn;
    return true;
  }

  @Override
  public void close() {
    Opus.opus_encoder_destroy(state);
    NativeObjects.closed();
  }
}
