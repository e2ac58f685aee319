package org.telepresence.system.av;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import javax.imageio.ImageIO;
import org.telepresence.system.process.Io;

/** A decoded picture, in which colours and {@link TestCard}s can be found. */
public record Picture(BufferedImage image) {
  /** How far each of red, green and blue may stray through two lossy codecs. */
  private static final int TOLERANCE = 56;

  public static Picture read(Path file) {
    return read(Io.get(() -> Files.readAllBytes(file)));
  }

  /** Decodes a PNG or JPEG. */
  public static Picture read(byte[] encoded) {
    return new Picture(Io.get(() -> ImageIO.read(new ByteArrayInputStream(encoded))));
  }

  public int width() {
    return image.getWidth();
  }

  public int height() {
    return image.getHeight();
  }

  public Color color(int x, int y) {
    return new Color(image.getRGB(x, y));
  }

  /** The share of the pixels that are near a colour, from 0 to 1. */
  public double share(Color color) {
    return (double) mask(color).cardinality() / width() / height();
  }

  /** Whether each colour covers at least a two-hundredth of the picture. */
  public boolean shows(Color... colors) {
    return Arrays.stream(colors).allMatch(color -> share(color) >= 0.005);
  }

  /** The box around the largest connected area of a colour; empty if there is none. */
  public Rectangle bounds(Color color) {
    BitSet left = mask(color);
    int[] queue = new int[left.cardinality()];
    Rectangle largest = new Rectangle();
    int largestCount = 0;
    for (int seed = left.nextSetBit(0); seed >= 0; seed = left.nextSetBit(seed)) {
      Rectangle box = new Rectangle(seed % width(), seed / width(), 0, 0);
      int count = fill(left, seed, queue, box);
      if (count > largestCount) {
        largestCount = count;
        largest = new Rectangle(box.x, box.y, box.width + 1, box.height + 1);
      }
    }
    return largest;
  }

  /**
   * Width over height of the circle on the card of this colour: 1 if unstretched, else NaN if
   * unseen.
   */
  public double circleAspect(Color card) {
    Rectangle box = bounds(card);
    int x = (int) box.getCenterX();
    int y = (int) box.getCenterY();
    double across = whiteRun(x, y, 1, 0) + whiteRun(x - 1, y, -1, 0);
    return across / (whiteRun(x, y, 0, 1) + whiteRun(x, y - 1, 0, -1));
  }

  /**
   * The frame number on the card of this colour, which must be uncropped; -1 if it is not there.
   */
  public int frameNumber(Color card) {
    Rectangle box = bounds(card);
    if (box.width < 3 * TestCard.COUNTER_BITS) {
      return -1;
    }
    int number = 0;
    for (int bit = 0; bit < TestCard.COUNTER_BITS; bit++) {
      Rectangle2D block = TestCard.block(box, bit);
      number |=
          color((int) block.getCenterX(), (int) block.getCenterY()).getGreen() > 127 ? 1 << bit : 0;
    }
    return number;
  }

  public void save(Path png) {
    Io.run(() -> ImageIO.write(image, "png", png.toFile()));
  }

  public static boolean isNear(Color actual, Color expected) {
    return isNear(actual.getRGB(), expected.getRGB());
  }

  @Override
  public String toString() {
    return "a picture of " + width() + "x" + height();
  }

  private static boolean isNear(int rgb, int other) {
    return Math.abs((rgb >> 16 & 0xff) - (other >> 16 & 0xff)) <= TOLERANCE
        && Math.abs((rgb >> 8 & 0xff) - (other >> 8 & 0xff)) <= TOLERANCE
        && Math.abs((rgb & 0xff) - (other & 0xff)) <= TOLERANCE;
  }

  private BitSet mask(Color color) {
    int[] pixels =
        image.getType() == BufferedImage.TYPE_INT_RGB
            ? (int[]) image.getRaster().getDataElements(0, 0, width(), height(), null)
            : image.getRGB(0, 0, width(), height(), null, 0, width());
    BitSet mask = new BitSet(pixels.length);
    int wanted = color.getRGB();
    for (int i = 0; i < pixels.length; i++) {
      if (isNear(pixels[i], wanted)) {
        mask.set(i);
      }
    }
    return mask;
  }

  /** Takes the area around a seed out of the mask, widens the box to it and returns its size. */
  private int fill(BitSet mask, int seed, int[] queue, Rectangle box) {
    int width = width();
    int count = 0;
    queue[count++] = seed;
    mask.clear(seed);
    for (int done = 0; done < count; done++) {
      int at = queue[done];
      int x = at % width;
      box.add(x, at / width);
      for (int next :
          new int[] {x > 0 ? at - 1 : at, x < width - 1 ? at + 1 : at, at - width, at + width}) {
        if (next >= 0 && mask.get(next)) {
          mask.clear(next);
          queue[count++] = next;
        }
      }
    }
    return count;
  }

  private int whiteRun(int startX, int startY, int stepX, int stepY) {
    Rectangle all = new Rectangle(width(), height());
    int run = 0;
    for (int x = startX, y = startY; all.contains(x, y); x += stepX, y += stepY) {
      Color color = color(x, y);
      if (Math.min(color.getRed(), Math.min(color.getGreen(), color.getBlue())) < 128) {
        break;
      }
      run++;
    }
    return run;
  }
}
