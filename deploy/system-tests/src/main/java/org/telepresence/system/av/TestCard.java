package org.telepresence.system.av;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;

/**
 * A coloured card with a white circle in its centre, which shows stretching, and above that the
 * frame number as black and white blocks. {@link Picture} finds and reads it.
 */
public record TestCard(Color color, int width, int height) implements Scene {
  /** Frame numbers wrap around at two to this power. */
  public static final int COUNTER_BITS = 10;

  public TestCard(Color color) {
    this(color, 320, 240);
  }

  @Override
  public BufferedImage paint(long frame, long timeNs) {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = image.createGraphics();
    canvas.setColor(color);
    canvas.fillRect(0, 0, width, height);
    double diameter = 0.4 * Math.min(width, height);
    canvas.setColor(Color.WHITE);
    canvas.fill(
        new Ellipse2D.Double((width - diameter) / 2, (height - diameter) / 2, diameter, diameter));
    for (int bit = 0; bit < COUNTER_BITS; bit++) {
      canvas.setColor((frame >> bit & 1) == 0 ? Color.BLACK : Color.WHITE);
      canvas.fill(block(new Rectangle2D.Double(0, 0, width, height), bit));
    }
    canvas.dispose();
    return image;
  }

  /** Where one bit of the frame number lies on a card. */
  static Rectangle2D block(Rectangle2D card, int bit) {
    double blockWidth = 0.7 * card.getWidth() / COUNTER_BITS;
    double x = card.getX() + 0.15 * card.getWidth() + bit * blockWidth;
    return new Rectangle2D.Double(
        x, card.getY() + 0.14 * card.getHeight(), blockWidth, 0.11 * card.getHeight());
  }
}
