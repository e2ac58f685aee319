package org.telepresence.presentation.render;

/** Any bytes give one of the eight orientations. */
public final class OrientationFuzz {
  private OrientationFuzz() {}

  public static void fuzzerTestOneInput(byte[] data) {
    int value = Orientation.ofJpeg(data).value();
    if (value < 1 || value > 8) {
      throw new AssertionError("orientation " + value);
    }
  }
}
