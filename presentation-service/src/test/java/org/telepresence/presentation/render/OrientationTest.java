package org.telepresence.presentation.render;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class OrientationTest {
  @Property(seed = "1")
  void readsEitherByteOrder(@ForAll @IntRange(min = 1, max = 8) int value, @ForAll boolean intel) {
    assertThat(Orientation.ofJpeg(exif(value, intel)).value()).isEqualTo(value);
  }

  @Property(seed = "1", tries = 500)
  void takesCutAndDamagedHeaders(
      @ForAll @IntRange(max = 33) int at,
      @ForAll byte damage,
      @ForAll @IntRange(max = 34) int length) {
    byte[] bytes = exif(6, true);
    bytes[at] = damage;
    OrientationFuzz.fuzzerTestOneInput(Arrays.copyOf(bytes, length));
  }

  private static byte[] exif(int value, boolean intel) {
    return ByteBuffer.allocate(34)
        .putInt(0xffd8ffe1)
        .putChar((char) 30)
        .put(("Exif\0\0" + (intel ? "II" : "MM")).getBytes(ISO_8859_1))
        .order(intel ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN)
        .putChar((char) 42)
        .putInt(8)
        .putChar((char) 1)
        .putChar((char) 0x0112)
        .putChar((char) 3)
        .putInt(1)
        .putChar((char) value)
        .array();
  }
}
