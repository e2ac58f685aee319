package org.telepresence.media.video.payload;

/** The picture that a depacketizer is filling. */
interface Assembly {
  CodedFrame frame();

  /** The picture's first data has come. Headers may precede it. */
  void begin(boolean key);

  /** Data from further inside a picture has come, which is of no use without its beginning. */
  void proceed();

  /** For formats that end a picture themselves rather than by the marker bit. */
  void finish();
}
