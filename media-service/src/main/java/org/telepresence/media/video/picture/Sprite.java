package org.telepresence.media.video.picture;

import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** A drawing with transparency at a fixed place: rendered once, and blended on every frame. */
public final class Sprite {
  private static final int OPAQUE = 256;

  private final Rect area;

  /** For each sample: how much of the canvas shows through << 16 | its own weighted value. */
  private final int[][] planes = new int[Picture.PLANES][];

  /** Renders what the painter draws, in canvas coordinates, within the area. */
  public Sprite(Rect area, Consumer<Graphics2D> painter) {
    this.area = area;
    BufferedImage image =
        new BufferedImage(area.width(), area.height(), BufferedImage.TYPE_INT_ARGB);
    Graphics2D graphics = image.createGraphics();
    try {
      graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
      graphics.setRenderingHint(
          RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
      graphics.translate(-area.x(), -area.y());
      painter.accept(graphics);
    } finally {
      graphics.dispose();
    }
    int[] argb = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
    for (int plane = 0; plane < Picture.PLANES; plane++) {
      planes[plane] = samples(argb, area, plane);
    }
  }

  private static int[] samples(int[] argb, Rect area, int plane) {
    int shift = Picture.shift(plane);
    int width = area.width() >> shift;
    int[] samples = new int[width * (area.height() >> shift)];
    int pixels = 1 << (2 * shift);
    for (int i = 0; i < samples.length; i++) {
      int first = ((i / width) << shift) * area.width() + ((i % width) << shift);
      int alphas = 0;
      int weighted = 0;
      for (int p = 0; p < pixels; p++) {
        int pixel = argb[first + p / 2 * area.width() + p % 2];
        alphas += pixel >>> 24;
        weighted += (pixel >>> 24) * Yuv.sample(plane, pixel);
      }
      int cover = (alphas * OPAQUE / pixels + 127) / 255;
      samples[i] = (OPAQUE - cover) << 16 | (alphas == 0 ? 0 : cover * weighted / alphas);
    }
    return samples;
  }

  /** Blends the part within {@code clip}, which must lie on the canvas and be freshly drawn. */
  public void blend(Picture canvas, Rect clip) {
    int left = Math.max(area.x(), clip.x());
    int top = Math.max(area.y(), clip.y());
    int right = Math.min(area.right(), clip.right());
    int bottom = Math.min(area.bottom(), clip.bottom());
    if (left >= right) {
      return;
    }
    for (int plane = 0; plane < Picture.PLANES; plane++) {
      int shift = Picture.shift(plane);
      int stride = canvas.stride(plane);
      for (int y = top >> shift; y < bottom >> shift; y++) {
        int read =
            (y - (area.y() >> shift)) * (area.width() >> shift) + ((left - area.x()) >> shift);
        int write = y * stride + (left >> shift);
        blendRow(planes[plane], read, canvas.plane(plane), write, (right - left) >> shift);
      }
    }
  }

  private static void blendRow(int[] samples, int read, ByteBuffer plane, int write, int count) {
    for (int x = 0; x < count; x++) {
      int sample = samples[read + x];
      int under = plane.get(write + x) & 0xff;
      plane.put(write + x, (byte) ((under * (sample >>> 16) + (sample & 0xffff) + 128) >> 8));
    }
  }
}
