package org.telepresence.signaling.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** However a stream is split into reads, the same messages come out. */
public final class FramerFuzz {
  private FramerFuzz() {}

  public static void fuzzerTestOneInput(byte[] data) {
    int step = data.length == 0 ? 1 : 1 + (data[data.length - 1] & 15);
    assertThat(events(data, step)).isEqualTo(events(data, Math.max(1, data.length)));
  }

  /** Each message in hexadecimal, or "ping", or "broken". */
  static List<String> events(byte[] stream, int step) {
    List<String> events = new ArrayList<>();
    Framer framer =
        new Framer(
            new Framer.Listener() {
              @Override
              public void onMessage(byte[] message) {
                events.add(HexFormat.of().formatHex(message));
              }

              @Override
              public void onPing() {
                events.add("ping");
              }

              @Override
              public void onBroken(byte[] head) {
                events.add("broken");
              }
            });
    for (int at = 0; at < stream.length; at += step) {
      framer.feed(Arrays.copyOfRange(stream, at, Math.min(stream.length, at + step)));
    }
    return events;
  }
}
