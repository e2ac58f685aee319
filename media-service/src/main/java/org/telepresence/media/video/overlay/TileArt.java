package org.telepresence.media.video.overlay;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.Arc2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.geom.RoundRectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.VideoKeys;
import org.telepresence.common.config.VideoSize;
import org.telepresence.media.video.overlay.Typeface.Line;
import org.telepresence.media.video.picture.Rect;
import org.telepresence.media.video.picture.Sprite;

/**
 * Draws what lies over a tile: its rounded edge, the talker's frame, the name and the mute mark.
 */
public final class TileArt {
  private static final float SMALLEST_TEXT = 7;

  private final Typeface typeface;
  private final VideoSize canvas;
  private final float scale;
  private final float nameSize;
  private final boolean showsNames;
  private final boolean showsTitles;

  public TileArt(Settings bridge, Assets assets) {
    typeface = assets.load(bridge).names();
    canvas = bridge.get(VideoKeys.SIZE);
    scale = CanvasArt.scaleOf(canvas);
    nameSize = bridge.get(VideoKeys.NAME_FONT_SIZE) * scale;
    showsNames = bridge.get(VideoKeys.NAME_ENABLED);
    showsTitles = bridge.get(VideoKeys.JOB_TITLE_ENABLED);
  }

  /** For a person. Without a picture the tile shows their initials, and always their name. */
  public List<Sprite> person(Rect tile, Caption caption, boolean hasPicture) {
    List<Sprite> sprites = new ArrayList<>();
    if (!hasPicture) {
      sprites.add(badge(tile, initials(caption.name()), Palette.avatar(caption.name())));
    }
    addLabel(sprites, tile, caption, showsNames || !hasPicture);
    addEdge(sprites, tile, caption.talking());
    return sprites;
  }

  /** For the tile that counts those who have none. */
  public List<Sprite> rest(Rect tile, int count) {
    List<Sprite> sprites = new ArrayList<>();
    sprites.add(badge(tile, "+" + count, Palette.NEUTRAL));
    addEdge(sprites, tile, false);
    return sprites;
  }

  static String initials(String name) {
    List<String> words =
        Arrays.stream(Typeface.plain(name).split(" +"))
            .filter(word -> !word.isEmpty() && Character.isLetter(word.codePointAt(0)))
            .map(word -> word.substring(0, Typeface.characters(word).next()))
            .toList();
    if (words.isEmpty()) {
      return "#";
    }
    return (words.get(0) + (words.size() > 1 ? words.get(words.size() - 1) : ""))
        .toUpperCase(Locale.ROOT);
  }

  private Sprite badge(Rect tile, String text, Color colour) {
    int diameter = Rect.even(Math.min(0.44 * Math.min(tile.width(), tile.height()), 180 * scale));
    Rect area = tile.centred(diameter, diameter);
    Line line = typeface.set(text, diameter * (text.length() > 3 ? 0.3f : 0.4f), diameter);
    return new Sprite(
        area,
        graphics -> {
          graphics.setColor(colour);
          graphics.fill(new Ellipse2D.Float(area.x(), area.y(), diameter, diameter));
          line.drawCentred(
              graphics, Palette.TEXT, area.x() + diameter / 2.0, area.y() + diameter / 2.0);
        });
  }

  private void addLabel(List<Sprite> sprites, Rect tile, Caption caption, boolean named) {
    float size = Math.min(nameSize, Math.max(tile.height() / 10f, Math.min(9, tile.height() / 5f)));
    int margin = Rect.even(gutter() + size * 0.35);
    float padding = size * 0.5f;
    float mark = caption.muted() ? size * 1.1f : 0;
    double room = size < SMALLEST_TEXT ? 0 : tile.width() - 2 * margin - 2 * padding - mark;
    boolean titled = showsTitles && tile.height() >= 8 * size;
    Line name = typeface.set(named ? caption.name() : "", size, room);
    Line title = typeface.set(titled ? caption.jobTitle() : "", size * 0.8f, room);
    float textWidth = Math.max(name.width(), title.width());
    if (textWidth == 0 && mark == 0) {
      return;
    }
    float nameHeight = name.width() > 0 || title.width() == 0 ? size * 1.2f : 0;
    float titleHeight = title.width() > 0 ? size * 1.05f : 0;
    int height = Rect.even(nameHeight + titleHeight + size * 0.4);
    int width = Rect.even(2 * padding + (textWidth > 0 ? mark + textWidth : size * 0.7));
    Rect plate = new Rect(tile.x() + margin, tile.bottom() - margin - height, width, height);
    double top = plate.y() + (height - nameHeight - titleHeight) / 2;
    double left = plate.x() + padding;
    sprites.add(
        new Sprite(
            plate,
            graphics -> {
              CanvasArt.fillPlate(graphics, plate, size * 0.8f);
              if (caption.muted()) {
                drawMuteMark(graphics, left + size * 0.35, plate.y() + height / 2.0, size);
              }
              name.draw(graphics, Palette.TEXT, left + mark, top + nameHeight / 2);
              title.draw(
                  graphics, Palette.SOFT_TEXT, left + mark, top + nameHeight + titleHeight / 2);
            }));
  }

  /** A microphone, struck through. */
  private static void drawMuteMark(Graphics2D canvas, double centreX, double centreY, float size) {
    Graphics2D graphics = (Graphics2D) canvas.create();
    graphics.translate(centreX, centreY);
    graphics.scale(size / 16, size / 16);
    graphics.setColor(Palette.ALERT);
    graphics.setStroke(new BasicStroke(1.6f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
    graphics.fill(new RoundRectangle2D.Float(-2.5f, -8, 5, 10, 5, 5));
    graphics.draw(new Arc2D.Float(-5, -5.5f, 10, 10, 180, 180, Arc2D.OPEN));
    graphics.draw(new Line2D.Float(0, 4.5f, 0, 7.5f));
    graphics.draw(new Line2D.Float(-6, -7, 6, 6.5f));
    graphics.dispose();
  }

  // Tiles touch, so that pictures scale by simple ratios; the gap between them is drawn over their
  // edges. It comes in eight pieces, since the middle would cost most and show nothing.
  private void addEdge(List<Sprite> sprites, Rect tile, boolean talking) {
    boolean alone = tile.width() == canvas.width() && tile.height() == canvas.height();
    int gutter = alone ? 0 : gutter();
    int frame =
        talking ? Math.max(2, Math.round((tile.height() > 100 * scale ? 4 : 2) * scale)) : 0;
    int side = (gutter + frame + 1) & ~1;
    int radius = alone ? 0 : Math.min(Math.round(10 * scale), tile.height() / 10);
    int corner = Math.max(side, Rect.even(gutter + radius + 1));
    if (side == 0 || 2 * corner >= Math.min(tile.width(), tile.height())) {
      return;
    }
    Consumer<Graphics2D> painter =
        graphics -> {
          if (talking) {
            fillOutside(
                graphics, tile, gutter + frame, Math.max(0, radius - frame), Palette.TALKING);
          }
          fillOutside(graphics, tile, gutter, radius, Palette.GUTTER);
        };
    int across = tile.width() - 2 * corner;
    int down = tile.height() - 2 * corner;
    for (int x : new int[] {tile.x(), tile.right() - corner}) {
      for (int y : new int[] {tile.y(), tile.bottom() - corner}) {
        sprites.add(new Sprite(new Rect(x, y, corner, corner), painter));
      }
    }
    for (int y : new int[] {tile.y(), tile.bottom() - side}) {
      sprites.add(new Sprite(new Rect(tile.x() + corner, y, across, side), painter));
    }
    for (int x : new int[] {tile.x(), tile.right() - side}) {
      sprites.add(new Sprite(new Rect(x, tile.y() + corner, side, down), painter));
    }
  }

  private static void fillOutside(
      Graphics2D graphics, Rect tile, int inset, int radius, Color colour) {
    Shape inner =
        new RoundRectangle2D.Float(
            tile.x() + inset,
            tile.y() + inset,
            tile.width() - 2 * inset,
            tile.height() - 2 * inset,
            2 * radius,
            2 * radius);
    Path2D ring = new Path2D.Float(Path2D.WIND_EVEN_ODD);
    ring.append(new Rectangle2D.Float(tile.x(), tile.y(), tile.width(), tile.height()), false);
    ring.append(inner, false);
    graphics.setColor(colour);
    graphics.fill(ring);
  }

  private int gutter() {
    return Math.max(1, Math.round(2 * scale));
  }
}
