package org.telepresence.system.network;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.util.Random;
import org.telepresence.system.av.Scene;

/** Blocks of changing grey: a picture on which an encoder spends all that it is allowed. */
final class Noise implements Scene {
  private static final int BLOCK = 4;

  @Override
  public BufferedImage paint(long frame, long timeNs) {
    BufferedImage image = new BufferedImage(320, 240, BufferedImage.TYPE_INT_RGB);
    Graphics2D pen = image.createGraphics();
    Random random = new Random(frame);
    for (int y = 0; y < image.getHeight(); y += BLOCK) {
      for (int x = 0; x < image.getWidth(); x += BLOCK) {
        int grey = 96 + random.nextInt(64);
        pen.setColor(new Color(grey, grey, grey));
        pen.fillRect(x, y, BLOCK, BLOCK);
      }
    }
    pen.dispose();
    return image;
  }
}
