package org.telepresence.system.browser;

import java.awt.Color;
import java.awt.GradientPaint;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Ellipse2D;
import java.awt.image.BufferedImage;
import org.telepresence.system.av.Scene;

/** A drawing of faceless figures in a room, 16:9, for pictures that show no real person. */
record DrawnRoom(float hue, int figures, int width) implements Scene {
  private static final int[] SKINS = {0xe8b48f, 0x8d5a3c, 0xf3cdb0, 0xb97b55};
  private static final int[] HAIRS = {0x3b2a22, 0x1c1714, 0x9a5b2e, 0x55504d};

  private Color wall() {
    return Color.getHSBColor(hue, 0.2f, 0.86f);
  }

  @Override
  public BufferedImage paint(long frame, long timeNs) {
    BufferedImage image = new BufferedImage(width, width * 9 / 16, BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = image.createGraphics();
    canvas.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    canvas.scale(width / 640.0, width / 640.0);
    canvas.setPaint(
        new GradientPaint(0, 0, wall(), 640, 360, Color.getHSBColor(hue, 0.32f, 0.68f)));
    canvas.fillRect(0, 0, 640, 360);
    drawWindow(canvas);
    drawShelf(canvas);
    for (int i = 0; i < figures; i++) {
      Graphics2D place = (Graphics2D) canvas.create();
      place.translate(640.0 * (i + 1) / (figures + 1) + 20.0 * (2 * i + 1 - figures), 360);
      double scale = figures == 1 ? 1 : 0.7;
      place.scale(scale, scale);
      drawFigure(place, i + (int) (hue * 17));
      place.dispose();
    }
    canvas.dispose();
    return image;
  }

  private static void drawWindow(Graphics2D canvas) {
    canvas.setColor(new Color(0xf7f4ee));
    canvas.fillRoundRect(40, 34, 144, 168, 8, 8);
    canvas.setPaint(new GradientPaint(0, 40, new Color(0x9fd0f2), 0, 200, new Color(0xe4f3f9)));
    for (int pane = 0; pane < 4; pane++) {
      canvas.fillRect(48 + pane % 2 * 67, 42 + pane / 2 * 79, 61, 73);
    }
  }

  private void drawShelf(Graphics2D canvas) {
    for (int book = 0; book < 5; book++) {
      int height = 38 + book * 7 % 16;
      canvas.setColor(Color.getHSBColor(hue + book * 0.17f, 0.45f, 0.62f));
      canvas.fillRoundRect(472 + book * 13, 124 - height, 11, height, 3, 3);
    }
    canvas.setColor(new Color(0x3f8259));
    for (int leaf = -2; leaf <= 2; leaf++) {
      Graphics2D turned = (Graphics2D) canvas.create();
      turned.rotate(leaf * 0.4, 576, 104);
      turned.fill(new Ellipse2D.Double(570, 58, 12, 46));
      turned.dispose();
    }
    canvas.setColor(new Color(0xf7f4ee));
    canvas.fillRoundRect(562, 100, 28, 26, 8, 8);
    canvas.setColor(new Color(0x8a6748));
    canvas.fillRoundRect(458, 124, 148, 8, 4, 4);
  }

  /** The origin is the middle of the figure's lower edge. */
  private void drawFigure(Graphics2D canvas, int variant) {
    Color skin = new Color(SKINS[variant % SKINS.length]);
    canvas.setColor(new Color(HAIRS[variant % HAIRS.length]));
    canvas.fillRoundRect(-60, -282, 120, variant % 2 == 0 ? 190 : 112, 120, 120);
    canvas.setColor(Color.getHSBColor(hue + 0.45f + variant * 0.07f, 0.55f, 0.5f));
    canvas.fillRoundRect(-118, -122, 236, 240, 150, 150);
    canvas.setColor(
        new Color(skin.getRed() * 7 / 8, skin.getGreen() * 7 / 8, skin.getBlue() * 7 / 8));
    canvas.fillRoundRect(-22, -170, 44, 70, 44, 44);
    canvas.setColor(skin);
    canvas.fillRoundRect(-47, -252, 94, 112, 90, 96);
    canvas.setColor(new Color(HAIRS[variant % HAIRS.length]));
    canvas.fillOval(-52, -272, 84, 50);
  }
}
