package org.telepresence.system.bench;

import java.awt.Rectangle;
import java.util.List;
import java.util.stream.IntStream;

/** Where the product's grid layout puts a square number of 16:9 pictures on a 16:9 canvas. */
record Grid(int width, int height, int side) {
  int count() {
    return side * side;
  }

  List<Rectangle> tiles() {
    int tileWidth = width / side & ~1;
    int tileHeight = height / side & ~1;
    return IntStream.range(0, count())
        .mapToObj(
            i -> new Rectangle(i % side * tileWidth, i / side * tileHeight, tileWidth, tileHeight))
        .toList();
  }
}
