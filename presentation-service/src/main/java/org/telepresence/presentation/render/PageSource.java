package org.telepresence.presentation.render;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.Closeable;
import java.io.IOException;

/** An open document. */
interface PageSource extends Closeable {
  int count() throws IOException;

  /** The page on white, as large as fits the size without changing its shape. */
  BufferedImage draw(int page, int maxWidth, int maxHeight) throws IOException;

  /** A blank page of the given shape that fits the size. Its sides are even, as video's are. */
  static BufferedImage blank(double width, double height, int maxWidth, int maxHeight) {
    double scale = Math.min(maxWidth / width, maxHeight / height);
    return new BufferedImage(even(width * scale), even(height * scale), BufferedImage.TYPE_INT_RGB);
  }

  /** Clears the page to white. */
  static Graphics2D brushFor(BufferedImage page) {
    Graphics2D brush = page.createGraphics();
    brush.setBackground(Color.WHITE);
    brush.clearRect(0, 0, page.getWidth(), page.getHeight());
    brush.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
    return brush;
  }

  private static int even(double side) {
    return Math.max(2, 2 * (int) Math.round(side / 2));
  }
}
