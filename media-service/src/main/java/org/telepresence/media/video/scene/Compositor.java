package org.telepresence.media.video.scene;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.VideoKeys;
import org.telepresence.common.config.VideoSize;
import org.telepresence.media.video.overlay.Assets;
import org.telepresence.media.video.overlay.CanvasArt;
import org.telepresence.media.video.overlay.Palette;
import org.telepresence.media.video.overlay.TileArt;
import org.telepresence.media.video.picture.Picture;
import org.telepresence.media.video.picture.Rect;
import org.telepresence.media.video.picture.Sprite;
import org.telepresence.media.video.work.VideoPool;

/** A bridge's one canvas, and the tiles that draw on it. One thread at a time. */
public final class Compositor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Compositor.class);

  private final VideoPool pool;
  private final TileArt tileArt;
  private final CanvasArt canvasArt;
  private final Picture canvas;
  private final AtomicBoolean reportedFault = new AtomicBoolean();

  /** Waking other threads costs more than it gives while one draws a frame in this time. */
  private final long soloLimitNs;

  private Scene scene = Scene.EMPTY;
  private List<Tile> tiles = List.of();
  private List<Sprite> above;
  private boolean repaint = true;
  private long averageDrawNs;

  public Compositor(Settings bridge, Assets assets, VideoPool pool) {
    this.pool = pool;
    tileArt = new TileArt(bridge, assets);
    canvasArt = new CanvasArt(bridge, assets);
    above = canvasArt.sprites(false, List.of());
    soloLimitNs = 500_000_000L / bridge.get(VideoKeys.FPS);
    VideoSize size = bridge.get(VideoKeys.SIZE);
    canvas = new Picture(size.width(), size.height());
  }

  /** Brings the canvas up to that time. It is valid until the next call. */
  public Picture draw(Scene next, long nowNs) {
    if (!next.equals(scene)) {
      change(next);
    }
    if (repaint) {
      repaint = false;
      canvas.fill(canvas.bounds(), Palette.BACKDROP);
      above.forEach(sprite -> sprite.blend(canvas, canvas.bounds()));
      tiles.forEach(Tile::invalidate);
    }
    long startNs = System.nanoTime();
    boolean shared = averageDrawNs > soloLimitNs;
    if (shared) {
      pool.share(tiles, tile -> draw(tile, nowNs));
    } else {
      tiles.forEach(tile -> draw(tile, nowNs));
    }
    averageDrawNs += (System.nanoTime() - startNs - averageDrawNs) / 8;
    return canvas;
  }

  private void draw(Tile tile, long nowNs) {
    try {
      tile.draw(canvas, above, nowNs);
    } catch (RuntimeException e) {
      if (!reportedFault.getAndSet(true)) {
        LOG.error(
            "cannot draw the tile at {}; later faults of this bridge are not logged",
            tile.plan().area(),
            e);
      }
    }
  }

  private void change(Scene next) {
    if (next.recording() != scene.recording() || !next.card().equals(scene.card())) {
      above = canvasArt.sprites(next.recording(), next.card());
      repaint = true;
    }
    repaint |= !areas(next).equals(areas(scene));
    Map<TilePlan, Tile> old = new HashMap<>();
    tiles.forEach(tile -> old.put(tile.plan(), tile));
    List<Tile> kept = new ArrayList<>();
    for (TilePlan plan : next.tiles()) {
      Tile tile = old.remove(plan);
      kept.add(tile != null ? tile : new Tile(plan, tileArt));
    }
    old.values().forEach(Tile::close);
    tiles = kept;
    scene = next;
  }

  private static List<Rect> areas(Scene scene) {
    return scene.tiles().stream().map(TilePlan::area).toList();
  }

  @Override
  public void close() {
    tiles.forEach(Tile::close);
    canvas.close();
  }
}
