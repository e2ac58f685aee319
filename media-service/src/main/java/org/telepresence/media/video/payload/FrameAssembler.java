package org.telepresence.media.video.payload;

import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.PayloadFormat;

/** Joins one stream's payloads, which come in order, into whole pictures. */
public final class FrameAssembler {
  /** Several times the largest key frame of a 2160p camera. */
  static final int MAX_FRAME_BYTES = 4 << 20;

  /** The most that a stream is sure to keep between packets, so that many cannot fill the heap. */
  static final int KEPT_BYTES = 256 << 10;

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
  private final LargeFrames largeFrames;
  private final Assembly assembly = new OpenPicture();
  private CodedFrame frame = new CodedFrame();

  /** The ticket for a large frame, between two of its packets. */
  private @Nullable Object parked;

  private State state = State.EMPTY;
  private long timestamp;
  private boolean justDelivered;
  private boolean trustsMarker = true;

  public FrameAssembler(PayloadFormat format, Sink sink, LargeFrames largeFrames) {
    this.largeFrames = largeFrames;
    this.depacketizer = Depacketizer.of(format);
    this.sink = sink;
  }

  public void add(byte[] data, int offset, int length, long packetTimestamp, boolean marker) {
    if (length == 0) {
      return;
    }
    unpark();
    // The marker bit is only a hint (RFC 6184 section 5.1); a new timestamp also ends a picture.
    if (packetTimestamp != timestamp) {
      assembly.finish();
      timestamp = packetTimestamp;
      justDelivered = false;
    }
    if (frame.length() + length > MAX_FRAME_BYTES
        || !depacketizer.depacketize(data, offset, offset + length, assembly)) {
      abandon(true);
    } else if (marker && trustsMarker && !depacketizer.insideUnit()) {
      assembly.finish();
    }
    if (frame.length() > KEPT_BYTES) {
      parked = largeFrames.park(frame);
      frame = new CodedFrame();
    }
  }

  /** Packets before the next one are missing. */
  public void lose() {
    if (parked != null) {
      largeFrames.take(parked);
      parked = null;
    }
    abandon(false);
  }

  private void unpark() {
    if (parked != null) {
      CodedFrame large = largeFrames.take(parked);
      parked = null;
      if (large == null) {
        lose();
      } else {
        frame = large;
      }
    }
  }

  private void abandon(boolean malformed) {
    clear();
    depacketizer.abandon();
    justDelivered = false;
    sink.onBroken(malformed);
  }

  private void clear() {
    if (frame.length() > KEPT_BYTES) {
      frame = new CodedFrame();
    }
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
        // More of a picture that its marker had ended: this sender marks every slice.
        trustsMarker &= !justDelivered;
      }
    }

    @Override
    public void finish() {
      if (depacketizer.insideUnit()) {
        abandon(true);
      } else if (state == State.BEGUN) {
        sink.onFrame(frame, timestamp);
        clear();
        justDelivered = true;
      } else if (state == State.HEADLESS) {
        lose();
      }
    }
  }
}
