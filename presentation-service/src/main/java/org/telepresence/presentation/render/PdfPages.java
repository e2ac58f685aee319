package org.telepresence.presentation.render;

import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDTrueTypeFont;
import org.apache.pdfbox.pdmodel.font.encoding.WinAnsiEncoding;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.apache.pdfbox.rendering.RenderDestination;

/** A PDF, drawn by PDFBox, which runs no script and follows no link. */
final class PdfPages implements PageSource {
  private static final String BUNDLED_FONT =
      "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";

  private final PDDocument document;
  private final PDFRenderer renderer;

  private PdfPages(PDDocument document) {
    this.document = document;
    this.renderer = new PDFRenderer(document);
    renderer.setSubsamplingAllowed(true);
    renderer.setDefaultDestination(RenderDestination.VIEW);
  }

  static PdfPages open(Path file) throws IOException {
    return new PdfPages(Loader.loadPDF(file.toFile()));
  }

  /** A page of text. Drawing it loads the classes that the first real page would wait for. */
  static PdfPages sample() throws IOException {
    ByteArrayOutputStream pdf = new ByteArrayOutputStream();
    try (PDDocument sample = new PDDocument();
        InputStream font = PDDocument.class.getResourceAsStream(BUNDLED_FONT)) {
      PDPage page = new PDPage();
      sample.addPage(page);
      try (PDPageContentStream content = new PDPageContentStream(sample, page)) {
        content.beginText();
        content.setFont(PDTrueTypeFont.load(sample, font, WinAnsiEncoding.INSTANCE), 40);
        content.showText("Telepresence");
        content.endText();
      }
      sample.save(pdf);
    }
    return new PdfPages(Loader.loadPDF(pdf.toByteArray()));
  }

  @Override
  public int count() {
    return document.getNumberOfPages();
  }

  @Override
  public BufferedImage draw(int page, int maxWidth, int maxHeight) throws IOException {
    PDPage source = document.getPage(page);
    PDRectangle box = source.getCropBox();
    boolean sideways = source.getRotation() % 180 != 0;
    float width = sideways ? box.getHeight() : box.getWidth();
    float height = sideways ? box.getWidth() : box.getHeight();
    BufferedImage image = PageSource.blank(width, height, maxWidth, maxHeight);
    // Only renderImage draws blend modes correctly. It rounds down, so it is asked for a bit more.
    float scale = Math.min((image.getWidth() + 2) / width, (image.getHeight() + 2) / height);
    BufferedImage drawn = renderer.renderImage(page, scale);
    Graphics2D brush = PageSource.brushFor(image);
    brush.drawImage(drawn, 0, 0, null);
    brush.dispose();
    return image;
  }

  @Override
  public void close() throws IOException {
    document.close();
  }
}
