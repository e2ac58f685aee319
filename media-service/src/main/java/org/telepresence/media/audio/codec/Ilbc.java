package org.telepresence.media.audio.codec;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import org.telepresence.common.media.PayloadFormat;

/**
 * iLBC (RFC 3952) through libjitsi's Java port of the reference code. Its classes are reached by
 * reflection, because their public wrappers need the whole Java Media Framework.
 */
final class Ilbc extends FrameCodec {
  private static final String PREFIX = "org.jitsi.impl.neomedia.codec.audio.ilbc.ilbc_";
  private static final int USE_ENHANCER = 1;
  private static final short LOST = 0;
  private static final short RECEIVED = 1;

  private final byte[] soundBytes = new byte[2 * sound.length];
  private final ShortBuffer soundView =
      ByteBuffer.wrap(soundBytes).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
  private final Object state;
  private final Method method;

  private Ilbc(int frameMs, boolean encodes) {
    super(8 * frameMs, frameMs == 20 ? 38 : 50);
    try {
      Class<?> type = Class.forName(PREFIX + (encodes ? "encoder" : "decoder"));
      Constructor<?> constructor =
          encodes ? type.getConstructor(int.class) : type.getConstructor(int.class, int.class);
      constructor.setAccessible(true);
      state =
          encodes
              ? constructor.newInstance(frameMs)
              : constructor.newInstance(frameMs, USE_ENHANCER);
      method =
          encodes
              ? type.getMethod("encode", byte[].class, int.class, byte[].class, int.class)
              : type.getMethod(
                  "decode", byte[].class, int.class, byte[].class, int.class, short.class);
      method.setAccessible(true);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot open libjitsi's iLBC", e);
    }
  }

  /** RFC 3952 section 5: 30 ms unless the peer asks for 20. */
  static int frameMs(PayloadFormat format) {
    return format.intParameter("mode", 30) == 20 ? 20 : 30;
  }

  static Decoder decoder(int frameMs) {
    return new Ilbc(frameMs, false);
  }

  static Encoder encoder(int frameMs) {
    return new Ilbc(frameMs, true);
  }

  @Override
  void encodeFrame() {
    soundView.put(0, sound);
    try {
      method.invoke(state, code, 0, soundBytes, 0);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot encode iLBC", e);
    }
  }

  @Override
  boolean decodeFrame() {
    return decodeAs(RECEIVED);
  }

  @Override
  boolean concealFrame() {
    return decodeAs(LOST);
  }

  @Override
  public void close() {}

  private boolean decodeAs(short kind) {
    try {
      method.invoke(state, soundBytes, 0, code, 0, kind);
    } catch (InvocationTargetException e) {
      return false; // The port indexes its tables with unchecked fields of the frame.
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("cannot decode iLBC", e);
    }
    soundView.get(0, sound);
    return true;
  }
}
