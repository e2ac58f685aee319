package org.telepresence.media.video.payload;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Notes each outcome of an assembler as a line. */
final class Frames implements FrameAssembler.Sink {
  final List<String> outcomes = new ArrayList<>();
  String configuration = "";

  @Override
  public void onFrame(CodedFrame frame, long timestamp) {
    outcomes.add(
        (frame.key() ? "key " : "delta ")
            + HexFormat.of().formatHex(frame.data(), 0, frame.length()));
    configuration = HexFormat.of().formatHex(frame.configuration());
  }

  @Override
  public void onBroken(boolean malformed) {
    outcomes.add(malformed ? "malformed" : "incomplete");
  }
}
