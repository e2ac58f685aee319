package org.telepresence.presentation;

import static java.awt.Color.BLUE;
import static java.awt.Color.GREEN;
import static java.awt.Color.RED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.telepresence.presentation.Documents.assertColour;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.telepresence.common.presentation.PresentationBus;
import org.telepresence.common.presentation.PresentationBus.DeckRef;

/** PDFs, images and limits, on a node that has no LibreOffice. */
class WithoutOfficeTest {
  @TempDir static Path base;
  private static Rig rig;

  @BeforeAll
  static void start() throws Exception {
    rig =
        new Rig(
            base,
            Map.of(
                "presentation-sharing-app", "no-such-office",
                "presentation-sharing-max-size", "1",
                "presentation-sharing-max-pages", "5"));
  }

  @AfterAll
  static void stop() {
    rig.close();
  }

  @Test
  void pagesOfAPdfFitTheCanvas() throws IOException {
    DeckRef deck = rig.upload("talk.pdf", Documents.pdf(List.of(RED, GREEN, BLUE)));
    assertThat(rig.open(deck)).isEqualTo(3);
    BufferedImage first = rig.show(deck, 0, 0);
    assertThat(List.of(first.getWidth(), first.getHeight())).containsExactly(480, 360);
    assertColour(first, 0, 0, RED);
    assertColour(first, 0.999, 0.999, RED);
    assertColour(rig.show(deck, 2, 1), 0.5, 0.5, BLUE);
  }

  @Test
  void aLateCommandDoesNotTurnBack() throws IOException {
    DeckRef deck = rig.upload("talk.pdf", Documents.pdf(List.of(RED, GREEN)));
    rig.open(deck);
    rig.show(deck, 1, 2);
    assertThatThrownBy(() -> rig.show(deck, 0, 1)).hasMessageContaining("another page");
    assertColour(rig.show(deck, 1, 2), 0.5, 0.5, GREEN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"png", "jpeg", "gif", "bmp", "tiff"})
  void anImageIsOnePageWhateverItsName(String format) throws IOException {
    DeckRef deck = rig.upload("picture.ppt", Documents.image(format, 700, 100));
    assertThat(rig.open(deck)).isEqualTo(1);
    BufferedImage page = rig.show(deck, 0, 0);
    assertThat(List.of(page.getWidth(), page.getHeight())).containsExactly(640, 92);
    assertColour(page, 0.25, 0.5, RED);
    assertColour(page, 0.75, 0.5, BLUE);
  }

  @Test
  void aPhotoTakenSidewaysIsUpright() throws IOException {
    byte[] jpeg = Documents.image("jpeg", 200, 100);
    byte[] turnClockwise =
        HexFormat.of()
            .parseHex(
                "ffe10022457869660000"
                    + "4d4d002a00000008"
                    + "0001"
                    + "011200030000000100060000"
                    + "00000000");
    ByteBuffer photo = ByteBuffer.allocate(jpeg.length + turnClockwise.length);
    photo.put(jpeg, 0, 2).put(turnClockwise).put(jpeg, 2, jpeg.length - 2);
    DeckRef deck = rig.upload("photo.jpg", photo.array());
    rig.open(deck);
    BufferedImage page = rig.show(deck, 0, 0);
    assertThat(List.of(page.getWidth(), page.getHeight())).containsExactly(180, 360);
    assertColour(page, 0.5, 0.25, RED);
    assertColour(page, 0.5, 0.75, BLUE);
  }

  @Test
  void badDocumentsAreRefusedWithAReason() throws IOException {
    assertRefused(new byte[0], "the file is empty");
    assertRefused("just words".getBytes(UTF_8), "the file is damaged");
    assertRefused(Arrays.copyOf(Documents.pdf(List.of(RED)), 40), "the document is damaged");
    assertRefused(Documents.pdf(List.of()), "no pages");
    assertRefused(Documents.encryptedPdf(), "password");
    assertRefused(Documents.pdf(Collections.nCopies(6, RED)), "more than 5 pages");
    assertRefused(new byte[(1 << 20) + 1], "larger than 1 MB");
  }

  @Test
  void anOfficeDocumentSaysWhatToInstall() throws IOException {
    assertRefused(Documents.odp(Documents.slide("red")), "install libreoffice-impress");
    assertThat(rig.console).singleElement().asString().contains("install libreoffice-impress");
  }

  @Test
  void aPictureThatFillsTheMemoryEndsOnlyTheRenderer() throws IOException {
    DeckRef innocent = rig.upload("talk.pdf", Documents.pdf(List.of(GREEN)));
    rig.open(innocent);
    byte[] png = Documents.image("png", 2, 1);
    ByteBuffer.wrap(png).putInt(16, 85_000_000);
    DeckRef bomb = rig.upload("wide.png", png);
    rig.open(bomb);
    assertThatThrownBy(() -> rig.show(bomb, 0, 0)).hasMessageContaining("too much memory");
    assertColour(rig.show(innocent, 0, 0), 0.5, 0.5, GREEN);
  }

  @Test
  void anEndlessPageTimesOut(@TempDir Path folder) throws Exception {
    try (Rig hasty =
        new Rig(
            folder,
            Map.of("presentation-sharing-app", "none", "presentation-sharing-timeout", "1"))) {
      DeckRef deck = hasty.upload("endless.pdf", Documents.endlessPdf());
      hasty.ask(PresentationBus.OPEN, deck);
      assertThatThrownBy(() -> hasty.show(deck, 0, 0)).hasMessageContaining("more than 1 s");
    }
  }

  @Test
  void filesLieUnderBridgeAndUserUntilClosed() throws IOException {
    DeckRef deck = rig.upload("sales team", "bob", "plan 2.pdf", Documents.pdf(List.of(RED)));
    assertThat(base.resolve("sales team/bob/plan 2.pdf")).isNotEmptyFile();
    rig.ask(PresentationBus.CLOSE, deck).await();
    assertThat(base.resolve("sales team")).doesNotExist();
    assertThatThrownBy(() -> rig.open(deck)).hasMessage("the presentation is closed");
  }

  @Test
  void namesCannotLeaveTheBaseFolder() throws IOException {
    DeckRef deck = rig.upload("..", "/", "../../out.pdf", Documents.pdf(List.of(RED)));
    assertThat(rig.open(deck)).isEqualTo(1);
    try (Stream<Path> files = Files.walk(base)) {
      assertThat(files).contains(base.resolve("%2E./%2F/%2E.%2F..%2Fout.pdf"));
    }
  }

  @Test
  void openDecksAreCapped(@TempDir Path folder) throws Exception {
    try (Rig busy = new Rig(folder, Map.of("presentation-sharing-app", "none"))) {
      for (int i = 0; i < PresentationService.MAX_DECKS; i++) {
        busy.upload("a.pdf", new byte[1]);
      }
      assertThatThrownBy(() -> busy.upload("a.pdf", new byte[1])).hasMessageContaining("too many");
    }
    assertThat(folder).isEmptyDirectory();
  }

  private static void assertRefused(byte[] bytes, String reason) {
    assertThatThrownBy(() -> rig.open(rig.upload("bad.ppt", bytes))).hasMessageContaining(reason);
  }
}
