package org.telepresence.media.video.payload;

import org.telepresence.common.media.PayloadFormat;

/** Joins one stream's payloads, which come in order, into whole pictures. */
public final class FrameAssembler {
  /** Several times the largest key frame of a 2160p camera. */
  static final int MAX_FRAME_BYTES = 4 << 20;

  /** Takes the outcome of each picture. */
  public interface Sink {
    /** The frame is valid only during the call. */
    void onFrame(CodedFrame frame, long timestamp);

    /** A picture was lost, so those that follow may refer to what the decoder never saw. */
    void onBroken(boolean malformed);
  }

  private enum State {
    /** Nothing yet, or only headers. */
    EMPTY,
    BEGUN,
    /** Its beginning is missing. */
    HEADLESS
  }

  private final Depacketizer depacketizer;
  private final Sink sink;
  private final CodedFrame frame = new CodedFrame();
  private final Assembly assembly = new OpenPicture();
  private State state = State.EMPTY;
  private long timestamp;

  public FrameAssembler(PayloadFormat format, Sink sink) {
    this.depacketizer = Depacketizer.of(format);
    this.sink = sink;
  }

  public void add(byte[] data, int offset, int length, long packetTimestamp, boolean marker) {
    if (length == 0) {
      return;
    }
    // The marker bit is only a hint (RFC 6184 section 5.1); a new timestamp also ends a picture.
    if (packetTimestamp != timestamp) {
      assembly.finish();
      timestamp = packetTimestamp;
    }
    if (frame.length() + length > MAX_FRAME_BYTES
        || !depacketizer.depacketize(data, offset, offset + length, assembly)) {
      discard();
      sink.onBroken(true);
    } else if (marker) {
      assembly.finish();
    }
  }

  /** Packets before the next one are missing. */
  public void lose() {
    discard();
    sink.onBroken(false);
  }

  private void discard() {
    frame.resize(0);
    state = State.EMPTY;
  }

  private final class OpenPicture implements Assembly {
    @Override
    public CodedFrame frame() {
      return frame;
    }

    @Override
    public void begin(boolean key) {
      if (state == State.EMPTY) {
        state = State.BEGUN;
        frame.setKey(key);
      }
    }

    @Override
    public void proceed() {
      if (state == State.EMPTY) {
        state = State.HEADLESS;
      }
    }

    @Override
    public void finish() {
      if (state == State.BEGUN) {
        sink.onFrame(frame, timestamp);
        discard();
      } else if (state == State.HEADLESS) {
        lose();
      }
    }
  }
}
