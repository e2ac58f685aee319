package org.telepresence.media.video.overlay;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.telepresence.common.config.Settings;
import org.telepresence.media.natives.Ffmpeg;
import org.telepresence.media.video.fixture.Formats;
import org.telepresence.media.video.fixture.Pixels;
import org.telepresence.media.video.picture.Picture;
import org.telepresence.media.video.picture.Rect;
import org.telepresence.media.video.picture.Sprite;

class OverlayTest {
  private static final Rect CANVAS = Rect.of(320, 240);
  private static final Caption PLAIN = new Caption("Name", "Title", false, false);

  private final List<String> warnings = new ArrayList<>();
  private final Assets assets = new Assets(warnings::add);

  private static Settings settings(String text) {
    return Formats.settings("video-mixed-size=qvga;" + text);
  }

  private static BufferedImage draw(List<Sprite> sprites) {
    Ffmpeg.load();
    try (Picture canvas = new Picture(CANVAS.width(), CANVAS.height())) {
      canvas.fill(CANVAS, Pixels.yuv(Color.BLUE));
      sprites.forEach(sprite -> sprite.blend(canvas, CANVAS));
      return Pixels.image(canvas.frame());
    }
  }

  private static Rectangle covered(BufferedImage image) {
    return Pixels.difference(image, draw(List.of()));
  }

  private BufferedImage tile(String settings, Caption caption) {
    return draw(new TileArt(settings(settings), assets).person(CANVAS, caption, true));
  }

  private BufferedImage branding(String settings) {
    return draw(new CanvasArt(settings(settings), assets).sprites(false, List.of()));
  }

  private static Path systemFont(String name) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("/usr/share/fonts"))) {
      return files.filter(file -> file.endsWith(name)).findFirst().orElseThrow();
    }
  }

  @Test
  void nameAndTitleFollowTheirSettings() {
    Rectangle both = covered(tile("", PLAIN));

    assertThat(covered(tile("overlay-speaker-jobtitle-enabled=no", PLAIN)).height)
        .isBetween(10, both.height - 6);
    assertThat(covered(tile("overlay-speaker-name-fontsize=30", PLAIN)).width)
        .isGreaterThan(both.width * 3 / 2);
    assertThat(
            covered(tile("overlay-speaker-name-enabled=no", new Caption("Name", "", false, false)))
                .isEmpty())
        .isTrue();
  }

  @Test
  void theMuteMarkAndTheTalkersFrameShowEvenWithoutNames() {
    String unnamed = "overlay-speaker-name-enabled=no";

    assertThat(covered(tile(unnamed, new Caption("Name", "", true, false))).width)
        .isBetween(14, 30);
    assertThat(Pixels.bounds(tile(unnamed, new Caption("Name", "", false, true)), Palette.TALKING))
        .isEqualTo(new Rectangle(320, 240));
  }

  @ParameterizedTest
  @ValueSource(strings = {"W", "界", "é", "😀", "ش", "\n%s <b>", "\u202e\ud800x"})
  void aLongNameStaysOneLineWithinItsTile(String part) {
    Rectangle label = covered(tile("", new Caption(part.repeat(500), "", false, false)));

    assertThat(label.getMaxX()).isBetween(200.0, 318.0);
    assertThat(label.height).isLessThan(28);
  }

  @ParameterizedTest
  @ValueSource(strings = {"東京", "서울", "غرف", "दिल", "ห้อง", "חדר", "Αθ"})
  void aScriptThatTheChosenFontLacksIsDrawnFromAnother(String name) throws IOException {
    Path latin = systemFont("NotoSerifDisplay-Bold.ttf");
    String font = "overlay-speaker-name-fontfile=" + latin;
    String missing = "\u0378".repeat(name.length());

    assertThat(new Font(Font.SANS_SERIF, Font.PLAIN, 12).canDisplayUpTo(name)).isEqualTo(-1);
    assertThat(
            Pixels.difference(
                    tile(font, new Caption(name, "", false, false)),
                    tile(font, new Caption(missing, "", false, false)))
                .isEmpty())
        .isFalse();
  }

  @Test
  void initialsComeFromTheFirstAndLastWord() {
    assertThat(
            Stream.of("ana de la Cruz", "東京", "+44 20 7946", "e\u0301mile").map(TileArt::initials))
        .containsExactly("AC", "東", "#", "E\u0301");
  }

  @Test
  void fontFilesAreFoundInTheFontsFolder(@TempDir Path folder) throws IOException {
    Files.copy(systemFont("NotoSerif-Bold.ttf"), folder.resolve("house.ttf"));
    String base = "overlay-copyright-text=Copyright;overlay-fonts-folder-path=" + folder;

    assertThat(
            Pixels.difference(
                    tile(base, PLAIN),
                    tile(base + ";overlay-speaker-name-fontfile=house.ttf", PLAIN))
                .isEmpty())
        .isFalse();
    assertThat(
            Pixels.difference(
                    branding(base), branding(base + ";overlay-copyright-fontfile=house.ttf"))
                .isEmpty())
        .isFalse();
    assertThat(warnings).isEmpty();
  }

  @Test
  void theCopyrightIsAtTheBottomRightInItsSize() {
    Rectangle small = covered(branding("overlay-copyright-text=Copyright"));
    Rectangle large =
        covered(branding("overlay-copyright-text=Copyright;overlay-copyright-fontsize=24"));

    assertThat(new Rectangle(240, 200, 80, 40).contains(small)).isTrue();
    assertThat(large.width).isGreaterThan(small.width * 3 / 2);
    assertThat(covered(branding("")).isEmpty()).isTrue();
  }

  @Test
  void theWatermarkKeepsItsTransparencyAndShrinksToFit(@TempDir Path folder) throws IOException {
    BufferedImage logo = new BufferedImage(600, 200, BufferedImage.TYPE_INT_ARGB);
    Graphics2D graphics = logo.createGraphics();
    graphics.setColor(new Color(255, 0, 0, 128));
    graphics.fillRect(200, 0, 200, 200);
    graphics.setColor(Color.RED);
    graphics.fillRect(400, 0, 200, 200);
    ImageIO.write(logo, "png", folder.resolve("logo.png").toFile());

    BufferedImage image = branding("overlay-watermark-image-path=" + folder.resolve("logo.png"));

    assertThat(Pixels.near(image.getRGB(262, 14), Color.BLUE)).isTrue();
    assertThat(Pixels.near(image.getRGB(284, 14), new Color(128, 0, 127))).isTrue();
    assertThat(Pixels.near(image.getRGB(306, 14), Color.RED)).isTrue();
  }

  @Test
  void missingFilesAreWarnedOfOnceAndTextIsStillDrawn() {
    String broken =
        "overlay-speaker-name-fontfile=no.ttf;overlay-watermark-image-path=no.png;overlay-fonts-folder-path=nowhere";
    branding(broken);

    assertThat(Pixels.difference(tile(broken, PLAIN), tile("", PLAIN)).isEmpty()).isTrue();
    assertThat(warnings)
        .hasSize(3)
        .anyMatch(line -> line.contains("no.ttf"))
        .anyMatch(line -> line.contains("no.png"));
  }

  @Test
  void theCacheOfLoadedFilesIsBounded() {
    for (int i = 0; i <= Assets.MAX_CACHED; i++) {
      assets.load(settings("overlay-watermark-image-path=no" + i));
    }
    assets.load(settings("overlay-watermark-image-path=no0"));
    assertThat(warnings).hasSize(Assets.MAX_CACHED + 2);
  }

  @Test
  void theLargestFontsOnTheSmallestTilesStayOnTheCanvas() {
    Settings extreme =
        Formats.settings(
            "video-mixed-size=64x64;overlay-copyright-text=Copyright;overlay-copyright-fontsize=200;overlay-speaker-name-fontsize=200");
    List<Sprite> sprites =
        new ArrayList<>(
            new CanvasArt(extreme, assets)
                .sprites(true, List.of("a", "b", "c", "d", "e", "f", "g")));
    for (int side = 2; side <= 64; side += 2) {
      sprites.addAll(
          new TileArt(extreme, assets)
              .person(Rect.of(side, side), new Caption("Name", "Title", true, true), false));
    }
    assertThat(covered(draw(sprites)).isEmpty()).isFalse();
  }
}
