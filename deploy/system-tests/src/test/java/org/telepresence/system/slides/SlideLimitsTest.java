package org.telepresence.system.slides;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.telepresence.system.slides.Sharing.awaitPage;
import static org.telepresence.system.slides.Sharing.awaitState;

import java.awt.Color;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.telepresence.system.CappedNode;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Io;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Wait;

/** The shipped limits on documents, from both sides, on a product with a heap of 128 MiB. */
class SlideLimitsTest {
  private static final int MAX_BYTES = 200 << 20;
  private static final int MAX_PAGES = 1000;
  private static final String FORM = "multipart/form-data; boundary=cut";
  private static final String FILE_HEAD =
      "--cut\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a.tif\"\r\n\r\n";

  @AutoClose private static CappedNode node;
  private static Product product;

  @BeforeAll
  static void start() {
    node =
        new CappedNode(
            Product.configure()
                .set("presentation-sharing-enabled", "yes")
                .set("presentation-sharing-app", "no-office")
                .section("bridge", "id = large", "video-mixed-size = 2160p", "video-fps = 1"));
    product = node.product;
  }

  @AfterEach
  void theMeetingGoesOn() {
    node.assertUnharmed();
  }

  @Test
  void aFileOfTwoHundredMebibytesIsShownAndOneMoreByteIsRefused() throws IOException {
    try (Phone sharer = sharer("bytes")) {
      double errors = errors();
      assertThat(uploadPadded("larger.tif", MAX_BYTES + 1)).isEqualTo(413);
      assertRefused(sharer, "larger.tif", "larger than 200 MB", errors);

      assertThat(uploadPadded("largest.tif", MAX_BYTES)).isEqualTo(200);
      awaitPage(sharer, 0);
    }
  }

  @Test
  void aThousandPagesAreShownAndOneMoreIsRefused() throws IOException {
    byte[] green = {0, -1, 0};
    try (Phone sharer = sharer("pages")) {
      double errors = errors();
      Sharing.upload(product, sharer, "longer.tif", tiff(MAX_PAGES + 1, 1, 1, green));
      assertRefused(sharer, "longer.tif", "more than 1000 pages", errors);

      Sharing.share(product, sharer, "longest.tif", tiff(MAX_PAGES, 1, 1, green));
      turnAndAwait(sharer, MAX_PAGES - 1);
      awaitPage(sharer, 0);
    }
  }

  @Test
  void aFormMayHaveSevenFieldsOf512BytesBesideItsFile() throws IOException {
    try (Phone sharer = sharer("fields")) {
      assertThat(postForm(sharer, FORM, field(513) + FILE_HEAD)).isEqualTo(400);
      assertThat(postForm(sharer, FORM, field(1).repeat(9) + FILE_HEAD)).isEqualTo(400);

      assertThat(postForm(sharer, FORM, field(512).repeat(7) + FILE_HEAD)).isEqualTo(200);
      awaitPage(sharer, 0);
    }
  }

  @Test
  void aCallSendsOneFormAtATime() throws IOException {
    try (Phone sharer = sharer("forms")) {
      try (Uploader first = new Uploader(product)) {
        first.start(
            "POST /",
            "Content-Type: " + FORM,
            "Authorization: Bearer " + Sharing.token(sharer),
            "Content-Length: 1000",
            "Expect: 100-continue");
        assertThat(first.answer().status()).isEqualTo(100);
        assertThat(postForm(sharer, FORM, FILE_HEAD)).isEqualTo(409);
      }
      Wait.until(
          "a form to be taken", () -> Io.get(() -> postForm(sharer, FORM, FILE_HEAD)) == 200);
    }
  }

  @Test
  void aMalformedFormIsRefusedWithoutAnErrorInTheLog() throws IOException {
    try (Phone sharer = sharer("malformed")) {
      assertThat(postForm(sharer, "multipart/form-data; boundary=", FILE_HEAD)).isEqualTo(400);
      assertThat(postForm(sharer, FORM + "; charset=none", FILE_HEAD)).isEqualTo(400);
      assertThat(product.log()).doesNotContain(" ERROR ");
    }
  }

  @Tag("slow")
  @Test
  void pagesThatTogetherExceedTheHeapAreAllShown() throws IOException {
    byte[] noise = new byte[3 * 3840 * 2160];
    new Random(1).nextBytes(noise);
    try (Phone sharer = sharer("large")) {
      Sharing.share(product, sharer, "noise.tif", tiff(18, 3840, 2160, noise));

      for (int page = 1; page < 18; page++) {
        turnAndAwait(sharer, page);
      }
    }
  }

  private static Phone sharer(String bridge) {
    Phone sharer = Phone.named("sharer").video(VideoCodec.VP8, Color.RED).call(product, bridge);
    sharer.awaitColors(Color.RED);
    return sharer;
  }

  private static String field(int bytes) {
    return "--cut\r\nContent-Disposition: form-data; name=\"note\"\r\n\r\n"
        + "x".repeat(bytes)
        + "\r\n";
  }

  /** Sends this start of a form, then a deck and the form's end. */
  private static int postForm(Phone sharer, String type, String start) throws IOException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    body.write(start.getBytes(UTF_8));
    body.write(Sharing.tiff());
    body.write("\r\n--cut--\r\n".getBytes(UTF_8));
    try (Uploader uploader = new Uploader(product)) {
      String headers = type + "\r\nAuthorization: Bearer " + Sharing.token(sharer);
      return uploader.post("/", headers, body.toByteArray()).status();
    }
  }

  private static void turnAndAwait(Phone sharer, int page) {
    assertThat(Sharing.turnTo(sharer, page)).isEqualTo(200);
    sharer
        .call()
        .awaitInfo(
            Sharing.STATE,
            it -> it.getString("state").equals("exported") && it.getInteger("page_index") == page);
  }

  /** Sends a deck with zeros after it, in chunks, so that its size shows only at its end. */
  private static int uploadPadded(String name, int bytes) throws IOException {
    try (Uploader uploader = new Uploader(product)) {
      assertThat(uploader.announce(Uploader.announcement("sharer", name)).status()).isEqualTo(200);
      uploader.start("POST /", "Content-Type: application/file", "Transfer-Encoding: chunked");
      byte[] deck = Sharing.tiff();
      uploader.sendChunk(deck);
      for (int left = bytes - deck.length; left > 0; left -= 1 << 20) {
        uploader.sendChunk(new byte[Math.min(left, 1 << 20)]);
      }
      uploader.sendChunk(new byte[0]);
      return uploader.answer().status();
    }
  }

  /** A TIFF whose pages all point to the same RGB samples. */
  private static byte[] tiff(int pages, int width, int height, byte[] samples) {
    // Width, height, bits, colour model, where the samples are, channels, length of the samples.
    int[][] tags = {
      {256, width}, {257, height}, {258, 8}, {262, 2}, {273, 8}, {277, 3}, {279, samples.length}
    };
    ByteBuffer file = ByteBuffer.allocate(8 + samples.length + pages * (6 + 12 * tags.length));
    file.putInt(0x4d4d002a).putInt(8 + samples.length).put(samples);
    for (int page = 1; page <= pages; page++) {
      file.putShort((short) tags.length);
      for (int[] tag : tags) {
        boolean isShort = tag[1] <= Short.MAX_VALUE;
        file.putShort((short) tag[0]).putShort((short) (isShort ? 3 : 4)).putInt(1);
        file.putInt(isShort ? tag[1] << 16 : tag[1]);
      }
      file.putInt(page == pages ? 0 : file.position() + 4);
    }
    return file.array();
  }

  private static void assertRefused(Phone sharer, String name, String reason, double errorsBefore) {
    assertThat(awaitState(sharer, name, "error").getString("reason")).contains(reason);
    assertThat(errors()).isEqualTo(errorsBefore + 1);
  }

  private static double errors() {
    return product.metrics().sum("telepresence_presentation_errors_total");
  }
}
