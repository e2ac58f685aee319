package org.telepresence.media.video.layout;

import org.telepresence.common.config.Aspect;
import org.telepresence.media.video.picture.Rect;

/**
 * How a picture goes into a tile.
 *
 * @param crop the part of the picture that is used, before it is turned
 * @param area the part of the tile that it covers
 */
public record Fit(Rect crop, int rotation, Rect area) {
  /**
   * Fits a picture by one of the aspect settings.
   *
   * @param pixelShape a pixel's width over its height, as the stream declares it
   */
  public static Fit of(Rect picture, double pixelShape, int rotation, Aspect aspect, Rect tile) {
    boolean sideways = rotation % 180 != 0;
    if (aspect.fills()) {
      double tileShape = (double) tile.width() / tile.height();
      Rect crop = picture.fit((sideways ? 1 / tileShape : tileShape) / pixelShape);
      return new Fit(crop, rotation, tile);
    }
    double stored = pixelShape * picture.width() / picture.height();
    double upright = sideways ? 1 / stored : stored;
    // A forced aspect corrects cameras that lie about their shape; a portrait is never one of them.
    boolean forced = aspect.numerator() != aspect.denominator() && upright >= 1;
    double shape = forced ? (double) aspect.numerator() / aspect.denominator() : upright;
    return new Fit(picture, rotation, tile.fit(shape));
  }
}
