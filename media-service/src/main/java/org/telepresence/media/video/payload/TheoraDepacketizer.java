package org.telepresence.media.video.payload;

import java.util.Base64;

/**
 * Receives Theora (draft-barbato-avt-rtp-theora, framed as RFC 5215 frames Vorbis). The
 * configuration comes in the stream or from the SDP, and the newest one is in force.
 *
 * <pre>
 * |          Ident (24 bits)          | F |TDT|packets|
 * |  length (16 bits)  |  data ...    (once for each packet)
 * </pre>
 */
final class TheoraDepacketizer implements Depacketizer {
  static final int PICTURE = 0;
  static final int CONFIGURATION = 1;
  static final int WHOLE = 0;
  static final int FIRST = 1;
  static final int MIDDLE = 2;
  static final int LAST = 3;

  /** A count, an ident and a length come first in the SDP's form (RFC 5215 section 3.2.1). */
  private static final int SDP_PREFIX = 9;

  private final CodedFrame packed = new CodedFrame();
  private byte[] configuration = CodedFrame.NONE;

  TheoraDepacketizer(String sdpConfiguration) {
    try {
      byte[] bytes = Base64.getDecoder().decode(sdpConfiguration);
      configure(bytes, SDP_PREFIX, bytes.length);
    } catch (IllegalArgumentException malformed) {
      // It may still come in the stream.
    }
  }

  @Override
  public boolean depacketize(byte[] data, int offset, int end, Assembly picture) {
    if (end - offset < 6) {
      return false;
    }
    int fragment = data[offset + 3] >> 6 & 3;
    int type = data[offset + 3] >> 4 & 3;
    // Senders disagree on what the length of a fragment or a configuration counts, so only the
    // payload's own end is trusted there.
    int at = offset + 6;
    if (type == CONFIGURATION) {
      return addConfiguration(fragment, data, at, end);
    }
    if (type != PICTURE) {
      return true;
    }
    if (fragment == WHOLE) {
      return addPictures(data[offset + 3] & 0x0f, data, offset + 4, end, picture);
    }
    if (fragment == FIRST && at < end) {
      begin(data[at], picture);
    }
    picture.proceed();
    picture.frame().append(data, at, end - at);
    if (fragment == LAST) {
      picture.finish();
    }
    return true;
  }

  private boolean addPictures(int count, byte[] data, int offset, int end, Assembly picture) {
    int at = offset;
    for (int i = 0; i < count; i++) {
      if (at + 2 > end || Bits.u16(data, at) > end - at - 2) {
        return false;
      }
      int size = Bits.u16(data, at);
      at += 2;
      if (size > 0) { // An empty packet repeats the last picture.
        begin(data[at], picture);
        picture.frame().append(data, at, size);
        picture.finish();
      }
      at += size;
    }
    return true;
  }

  private void begin(byte first, Assembly picture) {
    picture.frame().setConfiguration(configuration);
    picture.begin((first & 0xc0) == 0);
  }

  private boolean addConfiguration(int fragment, byte[] data, int at, int end) {
    if (fragment == WHOLE || fragment == FIRST) {
      packed.resize(0);
    }
    if (packed.length() + end - at > TheoraHeaders.MAX_BYTES) {
      return false;
    }
    packed.append(data, at, end - at);
    return fragment == FIRST || fragment == MIDDLE || configure(packed.data(), 0, packed.length());
  }

  private boolean configure(byte[] data, int offset, int end) {
    byte[] extradata = TheoraHeaders.unpack(data, offset, end);
    if (extradata != null) {
      configuration = extradata;
    }
    return extradata != null;
  }
}
