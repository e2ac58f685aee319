package org.telepresence.media.video.picture;

/** An area in pixels. On a 4:2:0 picture all four numbers must be even. */
public record Rect(int x, int y, int width, int height) {
  public static Rect of(int width, int height) {
    return new Rect(0, 0, width, height);
  }

  /** The nearest even length, and at least 2. */
  public static int even(double length) {
    return Math.max(2, 2 * (int) Math.round(length / 2));
  }

  public int right() {
    return x + width;
  }

  public int bottom() {
    return y + height;
  }

  public int area() {
    return width * height;
  }

  /** An area of that size in the middle of this one. */
  public Rect centred(int innerWidth, int innerHeight) {
    return new Rect(
        x + ((width - innerWidth) / 2 & ~1),
        y + ((height - innerHeight) / 2 & ~1),
        innerWidth,
        innerHeight);
  }

  /** The largest area of that shape (width over height) in the middle of this one. */
  public Rect fit(double shape) {
    // Even sizes rarely have the exact shape, and a bar of one or two pixels looks like a fault.
    double mismatch = shape * height / width;
    if (Math.abs(mismatch - 1) < 0.015) {
      return this;
    }
    return mismatch > 1
        ? centred(width, Math.min(height, even(width / shape)))
        : centred(Math.min(width, even(height * shape)), height);
  }
}
