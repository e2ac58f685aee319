package org.telepresence.system.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Seeded damage to valid packets. */
public final class Damage {
  /** Damage to these lines could turn the bridge's answer or media toward somebody else. */
  private static final Pattern ADDRESSING = Pattern.compile("(Via:|Contact:|c=|m=).*");

  private final Random random;

  public Damage(long seed) {
    random = new Random(seed);
  }

  /** Cuts a packet short, or overwrites a few bytes, mostly of its header. */
  public byte[] to(byte[] packet) {
    if (random.nextInt(3) == 0) {
      return Arrays.copyOf(packet, 1 + random.nextInt(packet.length));
    }
    byte[] damaged = packet.clone();
    for (int hits = 1 + random.nextInt(6); hits > 0; hits--) {
      int reach = random.nextBoolean() ? Math.min(16, packet.length) : packet.length;
      damaged[random.nextInt(reach)] = (byte) random.nextInt();
    }
    return damaged;
  }

  /** Damages a few lines of a SIP message, and may drop its last ones. */
  public byte[] toSip(String message) {
    String[] lines = message.split("\r\n", -1);
    int[] open =
        IntStream.range(0, lines.length)
            .filter(index -> !lines[index].isEmpty() && !ADDRESSING.matcher(lines[index]).matches())
            .toArray();
    for (int hits = 1 + random.nextInt(3); hits > 0; hits--) {
      int index = open[random.nextInt(open.length)];
      lines[index] = new String(to(lines[index].getBytes(ISO_8859_1)), ISO_8859_1);
    }
    int kept = random.nextInt(4) == 0 ? 1 + random.nextInt(lines.length) : lines.length;
    return String.join("\r\n", Arrays.copyOf(lines, kept)).getBytes(ISO_8859_1);
  }
}
