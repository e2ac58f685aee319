package org.telepresence.system.av;

/** The audio formats that a test phone speaks. */
public enum AudioCodec {
  PCMU("PCMU/8000", 0, 8000, 8000, 1),
  PCMA("PCMA/8000", 8, 8000, 8000, 1),
  /** RFC 3551, 4.5.2: the RTP clock runs at half the sample rate. */
  G722("G722/8000", 9, 8000, 16_000, 1),
  OPUS("opus/48000/2", 111, 48_000, 48_000, 1),
  OPUS_STEREO("opus/48000/2", 111, 48_000, 48_000, 2);

  /** Encodes and decodes one stream each way, a packet at a time. */
  public interface Coder extends AutoCloseable {
    byte[] encode(short[] samples);

    short[] decode(byte[] payload);

    @Override
    void close();
  }

  public final String encoding;
  public final int payloadType;
  public final int clockRate;
  public final int sampleRate;
  public final int channels;

  AudioCodec(String encoding, int payloadType, int clockRate, int sampleRate, int channels) {
    this.encoding = encoding;
    this.payloadType = payloadType;
    this.clockRate = clockRate;
    this.sampleRate = sampleRate;
    this.channels = channels;
  }

  public Coder open(int ptimeMs) {
    int frames = sampleRate * ptimeMs / 1000;
    return switch (this) {
      case PCMU -> new FfmpegAudio("pcm_mulaw", sampleRate, frames);
      case PCMA -> new FfmpegAudio("pcm_alaw", sampleRate, frames);
      case G722 -> new FfmpegAudio("g722", sampleRate, frames);
      case OPUS, OPUS_STEREO -> new OpusAudio(channels, OpusAudio.LIGHT);
    };
  }
}
