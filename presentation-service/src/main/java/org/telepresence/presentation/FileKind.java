package org.telepresence.presentation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.telepresence.common.bus.Refusal;

/**
 * What an upload is, judged by its first bytes. LibreOffice would show any bytes as text, so
 * without this a damaged deck would become pages of rubbish.
 */
enum FileKind {
  PDF,
  IMAGE,
  OFFICE,
  TEXT;

  /** Readers accept a PDF header anywhere in the first kilobyte. */
  static final int BYTES_NEEDED = 1024;

  private static final List<String> IMAGES =
      List.of("\u0089PNG", "\u00ff\u00d8\u00ff", "GIF8", "II*\0", "MM\0*");

  /** OLE compound files, ZIP packages and RTF. */
  private static final List<String> CONTAINERS =
      List.of("\u00d0\u00cf\u0011\u00e0", "PK\3\4", "{\\rtf");

  private static final Set<String> OFFICE_EXTENSIONS =
      Set.of("ppt", "pptx", "odp", "odg", "doc", "docx", "odt", "rtf", "xls", "xlsx", "ods");
  private static final Set<String> TEXT_EXTENSIONS = Set.of("txt", "csv", "md", "log");

  static FileKind of(byte[] firstBytes, String name) {
    String start = new String(firstBytes, ISO_8859_1);
    String extension = extension(name);
    if (start.isEmpty()) {
      throw new Refusal(Refusal.Reason.INVALID, "the file is empty");
    } else if (CONTAINERS.stream().anyMatch(start::startsWith)) {
      return OFFICE;
    } else if (IMAGES.stream().anyMatch(start::startsWith)
        || (start.startsWith("BM") && start.startsWith("\0\0\0", 15))) {
      return IMAGE;
    } else if (TEXT_EXTENSIONS.contains(extension) && !start.startsWith("%PDF-")) {
      return TEXT;
    } else if (start.contains("%PDF-")) {
      return PDF;
    }
    throw new Refusal(
        Refusal.Reason.INVALID, "the file is damaged, or is no PDF, image or office document");
  }

  /** A hint for LibreOffice that cannot select an import filter such as the one for HTML. */
  static String officeExtension(String name) {
    String extension = extension(name);
    return OFFICE_EXTENSIONS.contains(extension) ? extension : "bin";
  }

  private static String extension(String name) {
    return name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
  }
}
