package org.telepresence.presentation.render;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.awt.geom.AffineTransform;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** How a camera was held: the value of Exif's Orientation tag, 1 to 8. */
record Orientation(int value) {
  static final int BYTES_NEEDED = 128 * 1024;
  private static final Orientation UPRIGHT = new Orientation(1);
  private static final String EXIF = "Exif\0\0";
  private static final short TAG = 0x0112;
  private static final int ENTRY_BYTES = 12;

  /** Upright unless the bytes start a JPEG that says otherwise. */
  static Orientation ofJpeg(byte[] start) {
    String text = new String(start, ISO_8859_1);
    int exif = text.indexOf(EXIF);
    if (!text.startsWith("\u00ff\u00d8") || exif < 0) {
      return UPRIGHT;
    }
    // A TIFF header follows: byte order, 42, and the offset of a count of 12-byte entries.
    int header = exif + EXIF.length();
    ByteBuffer tiff = ByteBuffer.wrap(start, header, start.length - header).slice();
    tiff.order(text.startsWith("II", header) ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    int directory = tiff.limit() < 8 ? -1 : tiff.getInt(4);
    if (directory < 0 || directory > tiff.limit() - 2) {
      return UPRIGHT;
    }
    int entries = Math.min(tiff.getChar(directory), (tiff.limit() - directory - 2) / ENTRY_BYTES);
    for (int i = 0; i < entries; i++) {
      int entry = directory + 2 + i * ENTRY_BYTES;
      int value = tiff.getChar(entry + 8);
      if (tiff.getShort(entry) == TAG && value >= 1 && value <= 8) {
        return new Orientation(value);
      }
    }
    return UPRIGHT;
  }

  boolean sideways() {
    return value >= 5;
  }

  /** Turns the stored picture upright about its centre. */
  AffineTransform transform() {
    return switch (value) {
      case 2 -> new AffineTransform(-1, 0, 0, 1, 0, 0);
      case 3 -> new AffineTransform(-1, 0, 0, -1, 0, 0);
      case 4 -> new AffineTransform(1, 0, 0, -1, 0, 0);
      case 5 -> new AffineTransform(0, 1, 1, 0, 0, 0);
      case 6 -> new AffineTransform(0, 1, -1, 0, 0, 0);
      case 7 -> new AffineTransform(0, -1, -1, 0, 0, 0);
      case 8 -> new AffineTransform(0, -1, 1, 0, 0, 0);
      default -> new AffineTransform();
    };
  }
}
