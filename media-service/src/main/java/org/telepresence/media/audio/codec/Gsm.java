package org.telepresence.media.audio.codec;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import org.telepresence.media.natives.NativeObjects;

/** GSM 06.10 through the system's libgsm (RFC 3551 section 4.5.8). */
final class Gsm extends FrameCodec {
  private final Pointer state = Library.gsm_create();

  Gsm() {
    super(160, 33);
    NativeObjects.opened();
  }

  @Override
  void encodeFrame() {
    Library.gsm_encode(state, sound, code);
  }

  @Override
  boolean decodeFrame() {
    return Library.gsm_decode(state, code, sound) == 0;
  }

  @Override
  public void close() {
    Library.gsm_destroy(state);
    NativeObjects.closed();
  }

  private static final class Library {
    static {
      Native.register(Library.class, "libgsm.so.1");
    }

    static native Pointer gsm_create();

    static native void gsm_destroy(Pointer state);

    static native void gsm_encode(Pointer state, short[] sound, byte[] code);

    static native int gsm_decode(Pointer state, byte[] code, short[] sound);
  }
}
