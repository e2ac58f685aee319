package org.telepresence.common.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;

/** Turns any text into the name of one file, and creates files without replacing any. */
public final class FileNames {
  /** Leaves room for a number and an extension within the usual limit of 255 bytes. */
  private static final int MAX_BYTES = 200;

  private static final String RESERVED = "/\\:*?\"<>|%";
  private static final HexFormat HEX = HexFormat.of().withPrefix("%").withUpperCase();

  private FileNames() {}

  /**
   * A name that stays in its folder and is not hidden. Letters of any script and spaces are kept;
   * separators, control characters, a leading dot and whatever the system's locale cannot spell are
   * written as {@code %XX}. A long name is cut.
   */
  public static String safe(String text) {
    StringBuilder name = new StringBuilder();
    int bytes = 0;
    for (int codePoint : text.codePoints().limit(MAX_BYTES).toArray()) {
      String letter = Character.toString(codePoint);
      if (!allowed(codePoint) || (codePoint == '.' && name.isEmpty())) {
        letter = HEX.formatHex(letter.getBytes(UTF_8));
      }
      bytes += letter.getBytes(UTF_8).length;
      if (bytes > MAX_BYTES) {
        break;
      }
      name.append(letter);
    }
    return name.isEmpty() ? "_" : name.toString();
  }

  /**
   * Creates the folder and an empty file in it: {@code stem.ext}, or else the first free one of
   * {@code stem-2.ext}, {@code stem-3.ext} and so on.
   *
   * @param stem any text
   * @param suffix trusted, with its dot; may be empty
   */
  public static Path createNew(Path folder, String stem, String suffix) throws IOException {
    Files.createDirectories(folder);
    String name = safe(stem);
    for (int number = 1; ; number++) {
      try {
        return Files.createFile(folder.resolve(name + (number == 1 ? "" : "-" + number) + suffix));
      } catch (FileAlreadyExistsException taken) {
        // The next number may be free.
      }
    }
  }

  /** Why a file could not be used, without its path, which is not for callers to see. */
  public static String reasonOf(IOException failure) {
    if (failure instanceof AccessDeniedException) {
      return "Permission denied";
    } else if (failure instanceof NoSuchFileException) {
      return "No such file or directory";
    } else if (failure instanceof FileAlreadyExistsException) {
      return "Not a directory";
    }
    return String.valueOf(
        failure instanceof FileSystemException named ? named.getReason() : failure.getMessage());
  }

  private static boolean allowed(int codePoint) {
    int type = Character.getType(codePoint);
    if (RESERVED.indexOf(codePoint) >= 0 || type == Character.CONTROL || type == Character.FORMAT) {
      return false;
    }
    try {
      return Path.of(Character.toString(codePoint)).getNameCount() == 1;
    } catch (InvalidPathException unspellable) {
      return false;
    }
  }
}
