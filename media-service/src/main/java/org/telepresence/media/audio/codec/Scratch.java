package org.telepresence.media.audio.codec;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import org.lwjgl.system.MemoryUtil;

/** Native memory through which one thread hands samples and payloads to libopus. */
final class Scratch {
  private static final int MAX_SAMPLES = 2 * 48 * 120;
  private static final int MAX_BYTES = 8192;
  private static final ThreadLocal<Scratch> OF_THREAD = ThreadLocal.withInitial(Scratch::new);

  final ByteBuffer bytes = ByteBuffer.allocateDirect(MAX_BYTES);
  final FloatBuffer samples =
      ByteBuffer.allocateDirect(MAX_SAMPLES * Float.BYTES)
          .order(ByteOrder.nativeOrder())
          .asFloatBuffer();
  final long bytesAddress = MemoryUtil.memAddress(bytes);
  final long samplesAddress = MemoryUtil.memAddress(samples);

  private Scratch() {}

  static Scratch get() {
    return OF_THREAD.get();
  }
}
