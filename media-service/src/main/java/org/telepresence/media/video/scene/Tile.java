package org.telepresence.media.video.scene;

import java.util.List;
import java.util.Objects;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.Aspect;
import org.telepresence.media.video.layout.Fit;
import org.telepresence.media.video.overlay.Palette;
import org.telepresence.media.video.overlay.TileArt;
import org.telepresence.media.video.picture.Picture;
import org.telepresence.media.video.picture.PictureSource;
import org.telepresence.media.video.picture.Rect;
import org.telepresence.media.video.picture.Scaler;
import org.telepresence.media.video.picture.Sprite;

/** Keeps one area of the canvas up to date, and draws only what changed. One thread at a time. */
final class Tile implements AutoCloseable {
  private static final Aspect LETTERBOX = new Aspect(1, 1);

  private final TilePlan plan;
  private final TileArt art;
  private final @Nullable PictureSource source;
  private final Aspect aspect;
  private final Scaler scaler;
  private List<Sprite> sprites = List.of();
  private @Nullable Fit fit;
  private boolean drawn;

  Tile(TilePlan plan, TileArt art) {
    this.plan = plan;
    this.art = art;
    boolean print = false;
    if (plan instanceof TilePlan.Person person) {
      source = person.camera();
      aspect = person.aspect();
    } else if (plan instanceof TilePlan.Content content) {
      source = content.source();
      aspect = LETTERBOX;
      print = content.print();
    } else {
      source = null;
      aspect = LETTERBOX;
    }
    scaler = new Scaler(print ? Scaler.Method.SHARP : Scaler.Method.fastest());
  }

  TilePlan plan() {
    return plan;
  }

  /** The canvas was painted over. */
  void invalidate() {
    drawn = false;
  }

  /**
   * Decodes what is due and draws it while it is still in the processor's cache.
   *
   * @param above what lies over the whole canvas
   */
  void draw(Picture canvas, List<Sprite> above, long nowNs) {
    boolean fresh = source != null && source.advance(nowNs);
    if (drawn && !fresh && (fit == null || (source != null && source.picture() != null))) {
      return;
    }
    AVFrame picture = source == null ? null : source.picture();
    Fit next = source == null || picture == null ? null : fit(picture, source.rotation());
    boolean whole = !drawn || !Objects.equals(next, fit);
    if (whole) {
      canvas.fill(
          plan.area(), plan instanceof TilePlan.Content ? Palette.BACKDROP : Palette.EMPTY_TILE);
      sprites = decorate(next != null);
    }
    fit = next;
    drawn = true;
    if (picture != null && next != null) {
      scaler.draw(picture, next.crop(), next.rotation(), canvas, next.area());
    }
    Rect repainted = whole || next == null ? plan.area() : next.area();
    for (Sprite sprite : sprites) {
      sprite.blend(canvas, repainted);
    }
    for (Sprite sprite : above) {
      sprite.blend(canvas, repainted);
    }
  }

  private Fit fit(AVFrame picture, int rotation) {
    AVRational pixel = picture.sample_aspect_ratio();
    double shape = (double) pixel.num() / Math.max(1, pixel.den());
    Rect bounds = Rect.of(picture.width(), picture.height());
    return Fit.of(bounds, shape >= 0.25 && shape <= 4 ? shape : 1, rotation, aspect, plan.area());
  }

  private List<Sprite> decorate(boolean hasPicture) {
    if (plan instanceof TilePlan.Person person) {
      return art.person(plan.area(), person.caption(), hasPicture);
    }
    return plan instanceof TilePlan.Rest rest ? art.rest(plan.area(), rest.count()) : List.of();
  }

  @Override
  public void close() {
    scaler.close();
  }
}
