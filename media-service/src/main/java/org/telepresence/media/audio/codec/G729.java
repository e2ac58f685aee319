package org.telepresence.media.audio.codec;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import org.telepresence.media.natives.NativeObjects;

/**
 * G.729 Annex A through the system's bcg729 (RFC 3551 section 4.5.6). Annex B's silence descriptor,
 * two bytes at a payload's end, is understood but never sent.
 */
final class G729 extends FrameCodec {
  private static final byte NO = 0;
  private static final byte YES = 1;
  private static final byte FRAME_BYTES = 10;
  private static final byte DESCRIPTOR_BYTES = 2;

  private final byte[] codeLength = new byte[1];
  private final boolean encodes;
  private final Pointer state;

  private G729(boolean encodes) {
    super(80, FRAME_BYTES);
    this.encodes = encodes;
    this.state =
        encodes ? Library.initBcg729EncoderChannel(NO) : Library.initBcg729DecoderChannel();
    NativeObjects.opened();
  }

  static Decoder decoder() {
    return new G729(false);
  }

  static Encoder encoder() {
    return new G729(true);
  }

  @Override
  public int duration(byte[] payload, int length) {
    return startsPause(payload, length)
        ? (length / FRAME_BYTES + 1) * sound.length
        : super.duration(payload, length);
  }

  @Override
  public boolean decode(byte[] payload, int length, float[] out, int at) {
    boolean done = super.decode(payload, length, out, at);
    if (startsPause(payload, length)) {
      System.arraycopy(payload, length - DESCRIPTOR_BYTES, code, 0, DESCRIPTOR_BYTES);
      Library.bcg729Decoder(state, code, DESCRIPTOR_BYTES, NO, YES, NO, sound);
      copySound(out, at + length / FRAME_BYTES * sound.length);
    }
    return done;
  }

  @Override
  public boolean startsPause(byte[] payload, int length) {
    return length % FRAME_BYTES == DESCRIPTOR_BYTES;
  }

  @Override
  void encodeFrame() {
    Library.bcg729Encoder(state, sound, code, codeLength);
  }

  @Override
  boolean decodeFrame() {
    Library.bcg729Decoder(state, code, FRAME_BYTES, NO, NO, NO, sound);
    return true;
  }

  @Override
  boolean concealFrame() {
    Library.bcg729Decoder(state, code, FRAME_BYTES, YES, NO, NO, sound);
    return true;
  }

  @Override
  public void close() {
    if (encodes) {
      Library.closeBcg729EncoderChannel(state);
    } else {
      Library.closeBcg729DecoderChannel(state);
    }
    NativeObjects.closed();
  }

  private static final class Library {
    static {
      Native.register(Library.class, "libbcg729.so.0");
    }

    static native Pointer initBcg729EncoderChannel(byte voiceDetection);

    static native void closeBcg729EncoderChannel(Pointer state);

    static native void bcg729Encoder(Pointer state, short[] sound, byte[] code, byte[] codeLength);

    static native Pointer initBcg729DecoderChannel();

    static native void closeBcg729DecoderChannel(Pointer state);

    static native void bcg729Decoder(
        Pointer state,
        byte[] code,
        byte length,
        byte lost,
        byte descriptor,
        byte rfc3389,
        short[] sound);
  }
}
