package org.telepresence.media.video;

import java.awt.geom.Point2D;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** Keeps what a room reports. */
final class RoomEvents implements VideoRoom.Listener {
  final Map<String, Point2D> places = new ConcurrentHashMap<>();
  final List<String> shares = new CopyOnWriteArrayList<>();

  @Override
  public void onTilePlaced(String legId, float x, float y) {
    places.put(legId, new Point2D.Float(x, y));
  }

  @Override
  public void onScreenShare(String legId, boolean on) {
    shares.add(legId + (on ? " on" : " off"));
  }
}
