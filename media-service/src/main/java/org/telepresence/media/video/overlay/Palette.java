package org.telepresence.media.video.overlay;

import java.awt.Color;
import java.util.List;
import org.telepresence.media.video.picture.Yuv;

/** The colours of the mixed picture. */
public final class Palette {
  private static final int BACKDROP_RGB = 0x101318;

  public static final Yuv BACKDROP = Yuv.of(BACKDROP_RGB);
  public static final Yuv EMPTY_TILE = Yuv.of(0x252a33);

  static final Color GUTTER = new Color(BACKDROP_RGB);
  static final Color PANEL = new Color(0x252a33);
  static final Color PLATE = new Color(0xb0101318, true);
  static final Color TEXT = Color.WHITE;
  static final Color SOFT_TEXT = new Color(0xc9d0db);
  static final Color TALKING = new Color(0x3ddc97);
  static final Color ALERT = new Color(0xf0524f);
  static final Color NEUTRAL = new Color(0x434b59);

  private static final List<Color> AVATARS =
      List.of(
          new Color(0x4f6bb0),
          new Color(0x3f8a84),
          new Color(0x8a5fa8),
          new Color(0xa8674f),
          new Color(0x5f8a52),
          new Color(0xa85577),
          new Color(0x47809f),
          new Color(0x947a3f));

  private Palette() {}

  static Color avatar(String name) {
    return AVATARS.get(Math.floorMod(name.hashCode(), AVATARS.size()));
  }
}
