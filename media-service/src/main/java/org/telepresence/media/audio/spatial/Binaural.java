package org.telepresence.media.audio.spatial;

import static org.lwjgl.openal.AL10.AL_BUFFERS_PROCESSED;
import static org.lwjgl.openal.AL10.AL_NONE;
import static org.lwjgl.openal.AL10.AL_PLAYING;
import static org.lwjgl.openal.AL10.AL_POSITION;
import static org.lwjgl.openal.AL10.AL_SOURCE_STATE;
import static org.lwjgl.openal.AL10.AL_VELOCITY;
import static org.lwjgl.system.MemoryUtil.NULL;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import org.lwjgl.openal.AL;
import org.lwjgl.openal.AL10;
import org.lwjgl.openal.AL11;
import org.lwjgl.openal.ALC;
import org.lwjgl.openal.ALC10;
import org.lwjgl.openal.ALCapabilities;
import org.lwjgl.openal.EXTFloat32;
import org.lwjgl.openal.EXTThreadLocalContext;
import org.lwjgl.openal.SOFTHRTF;
import org.lwjgl.openal.SOFTLoopback;
import org.lwjgl.openal.SOFTOutputLimiter;
import org.lwjgl.system.MemoryUtil;
import org.telepresence.common.media.Participant.Vector;
import org.telepresence.media.audio.dsp.PcmFormat;
import org.telepresence.media.natives.NativeObjects;

/**
 * One OpenAL loopback device with one source. Each mixed voice has its own, because a device gives
 * only the sum of its sources, and a talker's voice must be subtracted from what they hear.
 */
final class Binaural implements AutoCloseable {
  static final PcmFormat INPUT = new PcmFormat(48000, 1);
  static final PcmFormat OUTPUT = new PcmFormat(48000, 2);

  private static final int[] ATTRIBUTES = {
    ALC10.ALC_FREQUENCY,
    OUTPUT.rate(),
    SOFTLoopback.ALC_FORMAT_CHANNELS_SOFT,
    SOFTLoopback.ALC_STEREO_SOFT,
    SOFTLoopback.ALC_FORMAT_TYPE_SOFT,
    SOFTLoopback.ALC_FLOAT_SOFT,
    SOFTHRTF.ALC_HRTF_SOFT,
    ALC10.ALC_TRUE,
    SOFTOutputLimiter.ALC_OUTPUT_LIMITER_SOFT,
    ALC10.ALC_FALSE,
    0
  };

  private final long device;
  private final long context;
  private final ALCapabilities capabilities;
  private final int source;
  private final FloatBuffer transfer;

  /** The lengths of the queued buffers, oldest first, and the buffers that are free. */
  private final int[] lengths = new int[64];

  private final int[] free = new int[lengths.length];
  private int queued;

  Binaural(int maxFrames) {
    ALC.getCapabilities(); // Loads the library.
    device = SOFTLoopback.alcLoopbackOpenDeviceSOFT((ByteBuffer) null);
    if (device == NULL) {
      throw new IllegalStateException("OpenAL cannot open a loopback device");
    }
    context = ALC10.alcCreateContext(device, ATTRIBUTES);
    if (context == NULL || ALC10.alcGetInteger(device, SOFTHRTF.ALC_HRTF_SOFT) != ALC10.ALC_TRUE) {
      ALC10.alcCloseDevice(device);
      throw new IllegalStateException("OpenAL has no HRTF");
    }
    EXTThreadLocalContext.alcSetThreadContext(context);
    capabilities = AL.createCapabilities(ALC.createCapabilities(device));
    AL10.alDistanceModel(AL_NONE);
    source = AL10.alGenSources();
    AL10.alGenBuffers(free);
    transfer = MemoryUtil.memAllocFloat(2 * maxFrames);
    NativeObjects.opened();
    deselect();
  }

  /** Must come before the other calls whenever the thread has used another device. */
  void select() {
    EXTThreadLocalContext.alcSetThreadContext(context);
    AL.setCurrentThread(capabilities);
  }

  /** Lets go of the thread's device, so that another thread can free it. */
  static void deselect() {
    EXTThreadLocalContext.alcSetThreadContext(NULL);
    AL.setCurrentThread(null);
  }

  void place(Vector position, Vector velocity) {
    AL10.alSource3f(source, AL_POSITION, position.x(), position.y(), position.z());
    AL10.alSource3f(source, AL_VELOCITY, velocity.x(), velocity.y(), velocity.z());
  }

  /** The frames that were queued and not yet played. */
  int backlog() {
    for (int done = AL10.alGetSourcei(source, AL_BUFFERS_PROCESSED); done > 0; done--) {
      queued--;
      free[queued] = AL10.alSourceUnqueueBuffers(source);
      System.arraycopy(lengths, 1, lengths, 0, queued);
    }
    int frames = 0;
    for (int i = 0; i < queued; i++) {
      frames += lengths[i];
    }
    return frames - AL10.alGetSourcei(source, AL11.AL_SAMPLE_OFFSET);
  }

  void queue(float[] sound, int frames) {
    if (queued < lengths.length) {
      transfer.put(0, sound, 0, frames);
      int buffer = free[queued];
      lengths[queued++] = frames;
      AL10.nalBufferData(
          buffer,
          EXTFloat32.AL_FORMAT_MONO_FLOAT32,
          MemoryUtil.memAddress(transfer),
          frames * Float.BYTES,
          INPUT.rate());
      AL10.alSourceQueueBuffers(source, buffer);
    }
  }

  void render(float[] stereo) {
    if (AL10.alGetSourcei(source, AL_SOURCE_STATE) != AL_PLAYING) {
      AL10.alSourcePlay(source);
    }
    SOFTLoopback.nalcRenderSamplesSOFT(device, MemoryUtil.memAddress(transfer), stereo.length / 2);
    transfer.get(0, stereo);
  }

  @Override
  public void close() {
    ALC10.alcDestroyContext(context);
    ALC10.alcCloseDevice(device);
    MemoryUtil.memFree(transfer);
    NativeObjects.closed();
  }
}
