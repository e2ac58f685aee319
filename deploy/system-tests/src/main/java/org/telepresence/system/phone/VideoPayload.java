package org.telepresence.system.phone;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.telepresence.system.av.VideoCodec;

/** The RTP payload formats of VP8 (RFC 7741) and H.264 (RFC 6184). */
final class VideoPayload {
  private static final int MAX_BYTES = 1200;
  private static final int VP8_START = 0x10;
  private static final int SPS = 7;
  private static final int STAP_A = 24;
  private static final int FU_A = 28;
  private static final byte[] START_CODE = {0, 0, 0, 1};

  private VideoPayload() {}

  static List<byte[]> split(VideoCodec codec, byte[] frame) {
    List<byte[]> payloads = new ArrayList<>();
    if (codec == VideoCodec.VP8) {
      for (int at = 0; at < frame.length; at += MAX_BYTES) {
        payloads.add(piece(frame, at, (byte) (at == 0 ? VP8_START : 0)));
      }
      return payloads;
    }
    for (byte[] unit : nalUnits(frame)) {
      if (unit.length <= MAX_BYTES) {
        payloads.add(unit);
        continue;
      }
      for (int at = 1; at < unit.length; at += MAX_BYTES) {
        int flags = (at == 1 ? 0x80 : 0) | (at + MAX_BYTES >= unit.length ? 0x40 : 0);
        payloads.add(
            piece(unit, at, (byte) ((unit[0] & 0xe0) | FU_A), (byte) (flags | (unit[0] & 0x1f))));
      }
    }
    return payloads;
  }

  /** Adds a payload's share of a frame. */
  static void join(VideoCodec codec, byte[] payload, ByteArrayOutputStream frame) {
    int type = payload[0] & 0x1f;
    if (codec == VideoCodec.VP8) {
      int start = vp8DescriptorLength(payload);
      frame.write(payload, start, payload.length - start);
    } else if (type == FU_A) {
      if (payload[1] < 0) {
        frame.writeBytes(START_CODE);
        frame.write((payload[0] & 0xe0) | (payload[1] & 0x1f));
      }
      frame.write(payload, 2, payload.length - 2);
    } else if (type == STAP_A) {
      for (int at = 1; at < payload.length; ) {
        int length = ByteBuffer.wrap(payload).getChar(at);
        frame.writeBytes(START_CODE);
        frame.write(payload, at + 2, length);
        at += 2 + length;
      }
    } else {
      frame.writeBytes(START_CODE);
      frame.writeBytes(payload);
    }
  }

  /** Whether a decoder can begin with this payload. */
  static boolean startsKeyFrame(VideoCodec codec, byte[] payload) {
    if (codec == VideoCodec.VP8) {
      return (payload[0] & 0x17) == VP8_START && (payload[vp8DescriptorLength(payload)] & 1) == 0;
    }
    int type = payload[0] & 0x1f;
    return (type == STAP_A ? payload[3] & 0x1f : type) == SPS;
  }

  private static int vp8DescriptorLength(byte[] payload) {
    if (payload[0] >= 0) {
      return 1;
    }
    int pictureId = payload[1] >= 0 ? 0 : payload[2] < 0 ? 2 : 1;
    return 2 + pictureId + ((payload[1] & 0x40) != 0 ? 1 : 0) + ((payload[1] & 0x30) != 0 ? 1 : 0);
  }

  private static byte[] piece(byte[] data, int from, byte... header) {
    int length = Math.min(MAX_BYTES, data.length - from);
    return ByteBuffer.allocate(header.length + length).put(header).put(data, from, length).array();
  }

  private static List<byte[]> nalUnits(byte[] frame) {
    List<byte[]> units = new ArrayList<>();
    int start = -1;
    for (int at = 0; at + 2 < frame.length; at++) {
      if (frame[at + 2] == 1 && frame[at + 1] == 0 && frame[at] == 0) {
        if (start >= 0) {
          units.add(Arrays.copyOfRange(frame, start, frame[at - 1] == 0 ? at - 1 : at));
        }
        start = at + 3;
      }
    }
    if (start >= 0) {
      units.add(Arrays.copyOfRange(frame, start, frame.length));
    }
    return units;
  }
}
