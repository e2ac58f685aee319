package org.telepresence.media.video.overlay;

import java.awt.Graphics2D;
import java.awt.Image;
import java.awt.geom.Ellipse2D;
import java.awt.geom.RoundRectangle2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.List;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.VideoKeys;
import org.telepresence.common.config.VideoSize;
import org.telepresence.media.video.overlay.Typeface.Line;
import org.telepresence.media.video.picture.Rect;
import org.telepresence.media.video.picture.Sprite;

/** Draws what lies over the whole picture: watermark, copyright, recording mark and lobby card. */
public final class CanvasArt {
  private static final int MAX_CARD_LINES = 6;

  private final Rect canvas;
  private final float scale;
  private final int margin;
  private final Typeface typeface;
  private final List<Sprite> branding = new ArrayList<>();

  public CanvasArt(Settings bridge, Assets assets) {
    VideoSize size = bridge.get(VideoKeys.SIZE);
    canvas = Rect.of(size.width(), size.height());
    scale = scaleOf(size);
    margin = Rect.even(Math.min(size.width(), size.height()) / 60.0);
    Assets.Kit kit = assets.load(bridge);
    typeface = kit.names();
    if (kit.watermark() != null) {
      branding.add(watermark(kit.watermark()));
    }
    float fontSize = bridge.get(VideoKeys.COPYRIGHT_FONT_SIZE) * scale;
    bridge
        .get(VideoKeys.COPYRIGHT_TEXT)
        .map(text -> kit.copyright().set(text, fontSize, canvas.width() - 2 * margin - fontSize))
        .filter(line -> line.width() > 0)
        .ifPresent(line -> branding.add(copyright(line)));
  }

  /** Sizes are pixels of a 720-line picture. Small pictures keep them larger, to stay readable. */
  static float scaleOf(VideoSize size) {
    return Math.max(0.7f, Math.min(size.width(), size.height()) / 720f);
  }

  static void fillPlate(Graphics2D graphics, Rect area, float arc) {
    graphics.setColor(Palette.PLATE);
    graphics.fill(
        new RoundRectangle2D.Float(area.x(), area.y(), area.width(), area.height(), arc, arc));
  }

  /** All of it, bottom layer first. */
  public List<Sprite> sprites(boolean recording, List<String> card) {
    List<Sprite> sprites = new ArrayList<>();
    if (!card.isEmpty()) {
      sprites.add(card(card.subList(0, Math.min(card.size(), MAX_CARD_LINES))));
    }
    sprites.addAll(branding);
    if (recording) {
      sprites.add(recordingMark());
    }
    return sprites;
  }

  private Sprite watermark(BufferedImage image) {
    double shrink =
        Math.min(
            1,
            Math.min(
                canvas.width() / 5.0 / image.getWidth(),
                canvas.height() / 5.0 / image.getHeight()));
    int width = Math.max(1, (int) (image.getWidth() * shrink));
    int height = Math.max(1, (int) (image.getHeight() * shrink));
    Image scaled =
        shrink == 1 ? image : image.getScaledInstance(width, height, Image.SCALE_AREA_AVERAGING);
    int evenWidth = (width + 1) & ~1;
    Rect area = new Rect(canvas.right() - margin - evenWidth, margin, evenWidth, (height + 1) & ~1);
    return new Sprite(area, graphics -> graphics.drawImage(scaled, area.x(), area.y(), null));
  }

  private Sprite copyright(Line line) {
    int width = Rect.even(line.width() + line.size());
    int height = Rect.even(line.size() * 1.6);
    Rect area =
        new Rect(canvas.right() - margin - width, canvas.bottom() - margin - height, width, height);
    return new Sprite(
        area,
        graphics -> {
          fillPlate(graphics, area, line.size() * 0.8f);
          line.drawCentred(
              graphics, Palette.SOFT_TEXT, area.x() + width / 2.0, area.y() + height / 2.0);
        });
  }

  private Sprite recordingMark() {
    float size = 15 * scale;
    Line line = typeface.set("REC", size, canvas.width() / 4.0);
    int height = Rect.even(size * 1.8);
    Rect area =
        new Rect(
            margin,
            margin,
            Rect.even(height + line.width() + (line.width() > 0 ? size * 0.6 : 0)),
            height);
    return new Sprite(
        area,
        graphics -> {
          fillPlate(graphics, area, height);
          graphics.setColor(Palette.ALERT);
          float inset = height * 0.28f;
          graphics.fill(
              new Ellipse2D.Float(
                  margin + inset, margin + inset, height - 2 * inset, height - 2 * inset));
          line.draw(graphics, Palette.TEXT, margin + height, margin + height / 2.0);
        });
  }

  /** The first line is the heading. */
  private Sprite card(List<String> texts) {
    float unit = Math.min(canvas.width() / 28f, canvas.height() / 18f);
    double room = canvas.width() * 0.92 - 3 * unit;
    List<Line> lines = new ArrayList<>();
    for (String text : texts) {
      float size = lines.isEmpty() ? unit * 1.3f : unit * 0.9f;
      float natural = typeface.set(text, size, Double.MAX_VALUE).width();
      float fitted =
          (float) Math.max(size * 0.6, Math.min(size, 0.98 * size * room / Math.max(1, natural)));
      lines.add(typeface.set(text, fitted, room));
    }
    double widest = lines.stream().mapToDouble(Line::width).max().orElse(0);
    float pitch = unit * 1.8f;
    Rect area =
        canvas.centred(
            Rect.even(Math.max(canvas.width() * 0.5, widest + 3 * unit)),
            Rect.even(pitch * lines.size() + 3 * unit));
    return new Sprite(
        area,
        graphics -> {
          graphics.setColor(Palette.PANEL);
          graphics.fill(
              new RoundRectangle2D.Float(
                  area.x(), area.y(), area.width(), area.height(), unit, unit));
          for (int i = 0; i < lines.size(); i++) {
            double middle = area.y() + 1.5 * unit + (i + 0.5) * pitch;
            lines
                .get(i)
                .drawCentred(
                    graphics,
                    i == 0 ? Palette.TEXT : Palette.SOFT_TEXT,
                    area.x() + area.width() / 2.0,
                    middle);
          }
        });
  }
}
