package org.telepresence.system.slides;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.json.JsonObject;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import org.telepresence.system.av.Picture;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Product;

/** What the tests' callers do with slides. */
final class Sharing {
  /** The pages of {@code colours.ppt}, which are empty slides on these backgrounds. */
  static final List<Color> PAGES = List.of(Color.GREEN, Color.MAGENTA, Color.CYAN);

  static final String STATE = "res_presentation_state";

  private Sharing() {}

  /** The same pages in a format that needs no LibreOffice. It is long enough for three chunks. */
  static byte[] tiff() throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("tiff").next();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream out = ImageIO.createImageOutputStream(bytes)) {
      writer.setOutput(out);
      writer.prepareWriteSequence(null);
      for (Color colour : PAGES) {
        BufferedImage page = new BufferedImage(320, 240, BufferedImage.TYPE_INT_RGB);
        Graphics2D brush = page.createGraphics();
        brush.setColor(colour);
        brush.fillRect(0, 0, 320, 240);
        writer.writeToSequence(new IIOImage(page, null, null), null);
      }
      writer.endWriteSequence();
    }
    return bytes.toByteArray();
  }

  static String token(Phone phone) {
    return phone.call().response().header("TP-Token");
  }

  static Uploader.Answer upload(Product product, Phone sharer, String name, byte[] bytes)
      throws IOException {
    try (Uploader uploader = new Uploader(product)) {
      return uploader.form(token(sharer), "file", name, bytes);
    }
  }

  /** Uploads in one request, and waits until the first page is on screen. */
  static JsonObject share(Product product, Phone sharer, String name, byte[] bytes)
      throws IOException {
    assertThat(upload(product, sharer, name, bytes).status()).isEqualTo(200);
    return awaitState(sharer, name, "exported");
  }

  static int turnTo(Phone phone, Object page) {
    JsonObject request = JsonObject.of("action", "req_presentation_goto", "page_index", page);
    return phone.call().info(request.encode()).status();
  }

  static int close(Phone phone) {
    return phone.call().info("{\"action\":\"req_presentation_close\"}").status();
  }

  static JsonObject awaitState(Phone phone, String name, String state) {
    return phone
        .call()
        .awaitInfo(
            STATE, it -> it.getString("name").equals(name) && it.getString("state").equals(state));
  }

  static Picture awaitPage(Phone viewer, int page) {
    return viewer.awaitPicture("page " + page, picture -> picture.share(PAGES.get(page)) > 0.3);
  }

  static void awaitNoPage(Phone viewer) {
    viewer.awaitPicture("no slide", picture -> PAGES.stream().noneMatch(picture::shows));
  }
}
