package org.telepresence.presentation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.imageio.ImageIO;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.PDResources;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.encryption.AccessPermission;
import org.apache.pdfbox.pdmodel.encryption.StandardProtectionPolicy;
import org.apache.pdfbox.pdmodel.graphics.form.PDFormXObject;

/** Small documents, made on the spot. */
final class Documents {
  private static final PDRectangle PAGE = new PDRectangle(400, 300);
  private static final String ODF = "urn:oasis:names:tc:opendocument:xmlns:";
  private static final String CONTENT =
      """
      <office:document-content xmlns:office="@office:1.0" xmlns:draw="@drawing:1.0"
          xmlns:svg="@svg-compatible:1.0" xmlns:style="@style:1.0" xmlns:text="@text:1.0"
          xmlns:script="@script:1.0" xmlns:dom="http://www.w3.org/2001/xml-events"
          xmlns:xlink="http://www.w3.org/1999/xlink" office:version="1.2">
      %s
      <office:automatic-styles>
        <style:style style:name="red" style:family="graphic">
          <style:graphic-properties draw:fill="solid" draw:fill-color="#ff0000"/></style:style>
        <style:style style:name="blue" style:family="graphic">
          <style:graphic-properties draw:fill="solid" draw:fill-color="#0000ff"/></style:style>
      </office:automatic-styles>
      <office:body><office:%s>%s</office:%2$s></office:body></office:document-content>
      """
          .replace("@", ODF);
  static final String COVER = " svg:x='0cm' svg:y='0cm' svg:width='28cm' svg:height='28cm'";

  private Documents() {}

  /** Pages of 4:3, each filled with its colour. */
  static byte[] pdf(List<Color> pages) throws IOException {
    try (PDDocument pdf = new PDDocument()) {
      for (Color colour : pages) {
        try (PDPageContentStream content = newPage(pdf)) {
          content.setNonStrokingColor(colour);
          content.addRect(0, 0, PAGE.getWidth(), PAGE.getHeight());
          content.fill();
        }
      }
      return bytes(pdf);
    }
  }

  static byte[] encryptedPdf() throws IOException {
    try (PDDocument pdf = new PDDocument()) {
      pdf.addPage(new PDPage());
      pdf.protect(new StandardProtectionPolicy("owner", "user", new AccessPermission()));
      return bytes(pdf);
    }
  }

  /** Twelve forms, each of which draws the next one ten times. */
  static byte[] endlessPdf() throws IOException {
    try (PDDocument pdf = new PDDocument()) {
      PDFormXObject inner = null;
      for (int depth = 0; depth < 12; depth++) {
        PDFormXObject form = new PDFormXObject(pdf);
        form.setBBox(PAGE);
        form.setResources(new PDResources());
        try (OutputStream out = form.getContentStream().createOutputStream()) {
          out.write((inner == null ? "0 0 9 9 re f " : "/F Do ".repeat(10)).getBytes(UTF_8));
        }
        if (inner != null) {
          form.getResources().put(COSName.getPDFName("F"), inner);
        }
        inner = form;
      }
      try (PDPageContentStream content = newPage(pdf)) {
        content.drawForm(inner);
      }
      return bytes(pdf);
    }
  }

  /** Red on the left, blue on the right. */
  static byte[] image(String format, int width, int height) throws IOException {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    Graphics2D brush = image.createGraphics();
    brush.setColor(Color.RED);
    brush.fillRect(0, 0, width / 2, height);
    brush.setColor(Color.BLUE);
    brush.fillRect(width / 2, 0, width / 2, height);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    assertThat(ImageIO.write(image, format, bytes)).isTrue();
    return bytes.toByteArray();
  }

  /** A slide in the style "red" or "blue". */
  static String slide(String style) {
    return "<draw:page><draw:rect draw:style-name='" + style + "'" + COVER + "/></draw:page>";
  }

  static byte[] odp(String slides) throws IOException {
    return openDocument("presentation", "", slides, "", Map.of());
  }

  /** An OpenDocument package; {@code encryption} goes into the manifest's entry for the content. */
  static byte[] openDocument(
      String kind, String scripts, String body, String encryption, Map<String, String> more)
      throws IOException {
    String type = "application/vnd.oasis.opendocument." + kind;
    String entry = "<m:file-entry m:full-path='%s' m:media-type='%s' m:size='9'>%s</m:file-entry>";
    StringBuilder manifest = new StringBuilder("<m:manifest xmlns:m='" + ODF + "manifest:1.0'>");
    manifest.append(entry.formatted("/", type, ""));
    manifest.append(entry.formatted("content.xml", "text/xml", encryption));
    more.keySet().forEach(name -> manifest.append(entry.formatted(name, "text/xml", "")));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      put(zip, "mimetype", type);
      put(zip, "META-INF/manifest.xml", manifest + "</m:manifest>");
      put(zip, "content.xml", CONTENT.formatted(scripts, kind, body));
      for (Map.Entry<String, String> file : more.entrySet()) {
        put(zip, file.getKey(), file.getValue());
      }
    }
    return bytes.toByteArray();
  }

  /** Checks the pixel at those shares of the width and height. */
  static void assertColour(BufferedImage image, double x, double y, Color expected) {
    Color found =
        new Color(image.getRGB((int) (x * image.getWidth()), (int) (y * image.getHeight())));
    assertThat(found.getRGBColorComponents(null))
        .containsExactly(expected.getRGBColorComponents(null), within(0.05f));
  }

  private static void put(ZipOutputStream zip, String name, String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    CRC32 crc = new CRC32();
    crc.update(bytes);
    ZipEntry entry = new ZipEntry(name);
    entry.setMethod(ZipEntry.STORED);
    entry.setSize(bytes.length);
    entry.setCrc(crc.getValue());
    zip.putNextEntry(entry);
    zip.write(bytes);
  }

  private static PDPageContentStream newPage(PDDocument pdf) throws IOException {
    PDPage page = new PDPage(PAGE);
    pdf.addPage(page);
    return new PDPageContentStream(pdf, page);
  }

  private static byte[] bytes(PDDocument pdf) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    pdf.save(bytes);
    return bytes.toByteArray();
  }
}
