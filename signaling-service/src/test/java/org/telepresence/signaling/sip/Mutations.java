package org.telepresence.signaling.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;

/** Sound texts with a few places cut out or overwritten, which gets deeper than random bytes. */
public final class Mutations {
  private static final List<String> PIECES =
      List.of(
          "",
          " ",
          "\r\n",
          "\n",
          "\r",
          ":",
          ";",
          "=",
          "/",
          ",",
          "<",
          ">",
          "\"",
          "\\",
          "%",
          "@",
          "[",
          "*",
          "0",
          "-1",
          "99999999999",
          "é",
          "\0",
          "(",
          "m=video 9 RTP/AVP 96\r\n");

  private Mutations() {}

  public static Arbitrary<byte[]> of(String... texts) {
    return Arbitraries.randomValue(
        random -> {
          StringBuilder text = new StringBuilder(texts[random.nextInt(texts.length)]);
          for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
            int at = random.nextInt(text.length());
            int end = Math.min(text.length() - 1, at + random.nextInt(6));
            text.replace(at, end, PIECES.get(random.nextInt(PIECES.size())));
          }
          return text.toString().getBytes(UTF_8);
        });
  }
}
