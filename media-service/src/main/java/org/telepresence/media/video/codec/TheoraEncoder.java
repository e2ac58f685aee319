package org.telepresence.media.video.codec;

import com.sun.jna.Library;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.telepresence.media.natives.NativeObjects;
import org.telepresence.media.video.payload.CodedFrame;
import org.telepresence.media.video.payload.TheoraHeaders;
import org.telepresence.media.video.picture.Picture;

/** Theora through the system's libtheora, since FFmpeg only decodes it. For 64-bit systems. */
final class TheoraEncoder implements Encoder {
  /** The functions of {@code theoraenc.h}. */
  interface Libtheora extends Library {

    @Nullable Pointer th_encode_alloc(Pointer info);

    int th_encode_ctl(Pointer encoder, int request, int[] value, long size);

    int th_encode_flushheader(Pointer encoder, Pointer comment, Pointer packet);

    int th_encode_ycbcr_in(Pointer encoder, Pointer planes);

    int th_encode_packetout(Pointer encoder, int last, Pointer packet);

    void th_encode_free(Pointer encoder);
  }

  private static final int SET_KEY_INTERVAL = 4;
  private static final int SET_SPEED = 14;
  private static final int SET_RATE_FLAGS = 20;
  private static final int SET_RATE_BUFFER = 22;
  private static final int NEVER_DROP_FRAMES = 2;
  private static final int KEY_INTERVAL_BITS = 10;
  private static final int PLANE_BYTES = 24;

  private final Libtheora library;
  private final Pointer encoder;
  private final Memory packet = new Memory(48);
  private final Memory planes = new Memory(3L * PLANE_BYTES);
  private final int codedWidth;
  private final int codedHeight;
  private final byte[] configuration;

  static Optional<Libtheora> link() {
    for (String name : List.of("libtheora%s.so.1", "libtheora%s.so.2", "theora%s")) {
      try {
        // Debian's encoder library uses symbols of the decoder's without linking to it.
        NativeLibrary decoder = NativeLibrary.getInstance(name.replace("%s", "dec"));
        try {
          return Optional.of(Native.load(name.replace("%s", "enc"), Libtheora.class));
        } finally {
          Reference.reachabilityFence(decoder);
        }
      } catch (UnsatisfiedLinkError absent) {
        // The next name may be there.
      }
    }
    return Optional.empty();
  }

  TheoraEncoder(Libtheora library, Encoding encoding) {
    this.library = library;
    codedWidth = (encoding.width() + 15) & ~15;
    codedHeight = (encoding.height() + 15) & ~15;
    encoder = allocate(encoding);
    control(SET_KEY_INTERVAL, 1 << KEY_INTERVAL_BITS);
    control(SET_SPEED, 2);
    control(SET_RATE_FLAGS, NEVER_DROP_FRAMES);
    control(SET_RATE_BUFFER, (int) Math.ceil(encoding.frameRate()));
    List<byte[]> headers = new ArrayList<>();
    try (Memory noComments = new Memory(32)) {
      noComments.clear();
      while (library.th_encode_flushheader(encoder, noComments, packet) > 0) {
        headers.add(packet.getPointer(0).getByteArray(0, packetLength()));
      }
    }
    configuration = TheoraHeaders.extradata(headers);
    NativeObjects.opened();
  }

  private Pointer allocate(Encoding encoding) {
    // The fields of th_info that follow its version bytes, which the encoder fills in.
    int[] fields = {
      codedWidth,
      codedHeight,
      encoding.width(),
      encoding.height(),
      0,
      0, // the picture's offset
      encoding.fps(),
      encoding.divisor(),
      1,
      1, // square pixels
      0,
      0, // no particular colour space; 4:2:0
      encoding.bitrate(),
      0, // no lowest quality
      KEY_INTERVAL_BITS
    };
    try (Memory info = new Memory(64)) {
      info.clear();
      info.write(4, fields, 0, fields.length);
      Pointer allocated = library.th_encode_alloc(info);
      if (allocated == null) {
        throw new IllegalStateException("libtheora refuses " + encoding);
      }
      return allocated;
    }
  }

  @Override
  public boolean encode(Picture picture, boolean keyFrame, CodedFrame out) {
    // The planes must claim the coded size, but only the picture within it is read.
    for (int plane = 0; plane < 3; plane++) {
      int shift = plane == 0 ? 0 : 1;
      long at = (long) plane * PLANE_BYTES;
      planes.setInt(at, codedWidth >> shift);
      planes.setInt(at + 4, codedHeight >> shift);
      planes.setInt(at + 8, picture.stride(plane));
      planes.setLong(at + 16, picture.address(plane, 0, 0));
    }
    // An interval of one is libtheora's only way to ask for a key frame.
    control(SET_KEY_INTERVAL, keyFrame ? 1 : 1 << KEY_INTERVAL_BITS);
    if (library.th_encode_ycbcr_in(encoder, planes) != 0) {
      throw new IllegalStateException("libtheora refuses a picture");
    }
    if (library.th_encode_packetout(encoder, 0, packet) <= 0 || packetLength() == 0) {
      return false;
    }
    packet.getPointer(0).read(0, out.resize(packetLength()), 0, packetLength());
    out.setKey((out.data()[0] & 0x40) == 0);
    out.setConfiguration(configuration);
    return true;
  }

  private int packetLength() {
    return (int) packet.getLong(8);
  }

  private void control(int request, int value) {
    library.th_encode_ctl(encoder, request, new int[] {value}, Integer.BYTES);
  }

  @Override
  public void close() {
    library.th_encode_free(encoder);
    packet.close();
    planes.close();
    NativeObjects.closed();
  }
}
