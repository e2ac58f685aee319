package org.telepresence.media.video.picture;

/** A colour as the canvas holds it: ITU-R BT.601, limited range. */
public record Yuv(int y, int u, int v) {
  public static final Yuv BLACK = of(0);

  public static Yuv of(int rgb) {
    return new Yuv(sample(0, rgb), sample(1, rgb), sample(2, rgb));
  }

  static int sample(int plane, int rgb) {
    int r = rgb >> 16 & 0xff;
    int g = rgb >> 8 & 0xff;
    int b = rgb & 0xff;
    return switch (plane) {
      case 0 -> 16 + ((66 * r + 129 * g + 25 * b + 128) >> 8);
      case 1 -> 128 + ((-38 * r - 74 * g + 112 * b + 128) >> 8);
      default -> 128 + ((112 * r - 94 * g - 18 * b + 128) >> 8);
    };
  }
}
