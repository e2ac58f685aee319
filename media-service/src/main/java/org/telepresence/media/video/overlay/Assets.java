package org.telepresence.media.video.overlay;

import java.awt.Font;
import java.awt.FontFormatException;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.VideoKeys;

/** Loads the fonts and the watermark that settings name, once. What is missing is a warning. */
public final class Assets {
  static final int MAX_CACHED = 32;
  private static final int MAX_FOLDER_FONTS = 64;

  /** The loaded files of one bridge. */
  record Kit(Typeface names, Typeface copyright, @Nullable BufferedImage watermark) {}

  private record Sources(
      Optional<Path> folder,
      Optional<Path> nameFont,
      Optional<Path> copyrightFont,
      Optional<Path> watermark) {}

  private final Consumer<String> warnings;
  private final Map<Sources, Kit> kits = new LinkedHashMap<>();
  private @Nullable List<Font> systemFonts;

  public Assets(Consumer<String> warnings) {
    this.warnings = warnings;
  }

  /** Reads files on first use, so it belongs on a video thread. */
  synchronized Kit load(Settings bridge) {
    Sources files =
        new Sources(
            bridge.get(VideoKeys.FONTS_FOLDER),
            bridge.get(VideoKeys.NAME_FONT_FILE),
            bridge.get(VideoKeys.COPYRIGHT_FONT_FILE),
            bridge.get(VideoKeys.WATERMARK));
    if (kits.size() == MAX_CACHED && !kits.containsKey(files)) {
      kits.remove(kits.keySet().iterator().next());
    }
    return kits.computeIfAbsent(files, this::read);
  }

  private Kit read(Sources files) {
    List<Font> fallBacks = new ArrayList<>(systemFonts());
    files.folder.ifPresent(folder -> fallBacks.addAll(fontsIn(folder)));
    return new Kit(
        typeface(files.nameFont, files.folder, fallBacks),
        typeface(files.copyrightFont, files.folder, fallBacks),
        files.watermark.map(this::image).orElse(null));
  }

  private Typeface typeface(Optional<Path> file, Optional<Path> folder, List<Font> fallBacks) {
    List<Font> fonts = new ArrayList<>();
    file.map(name -> folder.map(base -> base.resolve(name)).filter(Files::exists).orElse(name))
        .flatMap(this::font)
        .ifPresent(fonts::add);
    fonts.addAll(fallBacks);
    return new Typeface(fonts);
  }

  // The logical font draws on every font that fontconfig knows.
  private List<Font> systemFonts() {
    if (systemFonts == null) {
      try {
        Font sans = new Font(Font.SANS_SERIF, Font.PLAIN, 1);
        new Typeface(List.of(sans)).set("Aa", 12, 100);
        systemFonts = List.of(sans);
      } catch (RuntimeException | LinkageError | InternalError e) {
        warnings.accept(
            "no system font can be used ("
                + e
                + "): install the packages fontconfig, libharfbuzz0b and fonts-noto-core");
        systemFonts = List.of();
      }
    }
    return systemFonts;
  }

  private List<Font> fontsIn(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> file.toString().matches("(?i).*\\.(ttf|otf|ttc)"))
          .sorted()
          .limit(MAX_FOLDER_FONTS)
          .flatMap(file -> font(file).stream())
          .toList();
    } catch (IOException e) {
      warnings.accept("cannot read the fonts folder " + folder + "; using the system's fonts");
      return List.of();
    }
  }

  private Optional<Font> font(Path file) {
    try {
      return Optional.of(Font.createFont(Font.TRUETYPE_FONT, file.toFile()));
    } catch (IOException
        | FontFormatException
        | RuntimeException
        | LinkageError
        | InternalError e) {
      warnings.accept("cannot read the font " + file + "; using the system's fonts");
      return Optional.empty();
    }
  }

  private @Nullable BufferedImage image(Path file) {
    BufferedImage image;
    try {
      image = ImageIO.read(file.toFile());
    } catch (IOException | RuntimeException e) {
      image = null;
    }
    if (image == null) {
      warnings.accept("cannot read the watermark " + file + " as PNG or JPEG; drawing none");
    }
    return image;
  }
}
