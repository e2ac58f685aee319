package org.telepresence.presentation.render;

import java.awt.Graphics2D;
import java.awt.Image;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import javax.imageio.ImageIO;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;

/** A picture as one page, or a TIFF as one page for each of its pictures. */
final class ImagePages implements PageSource {
  private final ImageInputStream input;
  private final ImageReader reader;
  private final Orientation orientation;

  ImagePages(Path file) throws IOException {
    try (InputStream start = Files.newInputStream(file)) {
      orientation = Orientation.ofJpeg(start.readNBytes(Orientation.BYTES_NEEDED));
    }
    input = new FileImageInputStream(file.toFile());
    Iterator<ImageReader> readers = ImageIO.getImageReaders(input);
    if (!readers.hasNext()) {
      input.close();
      throw new IOException("not an image");
    }
    reader = readers.next();
    reader.setInput(input, false, true);
  }

  @Override
  public int count() throws IOException {
    return reader.getFormatName().startsWith("tif") ? reader.getNumImages(true) : 1;
  }

  @Override
  public BufferedImage draw(int page, int maxWidth, int maxHeight) throws IOException {
    int width = reader.getWidth(page);
    int height = reader.getHeight(page);
    boolean sideways = orientation.sideways();
    BufferedImage image =
        PageSource.blank(sideways ? height : width, sideways ? width : height, maxWidth, maxHeight);
    int fitWidth = sideways ? image.getHeight() : image.getWidth();
    int fitHeight = sideways ? image.getWidth() : image.getHeight();

    // Skipping pixels bounds the memory; twice the needed size is left for averaging.
    ImageReadParam skipping = reader.getDefaultReadParam();
    skipping.setSourceSubsampling(
        Math.max(1, width / fitWidth / 2), Math.max(1, height / fitHeight / 2), 0, 0);
    Image source = reader.read(page, skipping);
    if (width > fitWidth) {
      source = source.getScaledInstance(fitWidth, fitHeight, Image.SCALE_AREA_AVERAGING);
    }

    Graphics2D brush = PageSource.brushFor(image);
    brush.translate(image.getWidth() / 2.0, image.getHeight() / 2.0);
    brush.transform(orientation.transform());
    brush.drawImage(source, -fitWidth / 2, -fitHeight / 2, fitWidth, fitHeight, null);
    brush.dispose();
    return image;
  }

  @Override
  public void close() throws IOException {
    reader.dispose();
    input.close();
  }
}
