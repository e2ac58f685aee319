package org.telepresence.presentation.office;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.config.PresentationKeys;
import org.telepresence.common.config.Settings;
import org.telepresence.presentation.child.Supervisor;

/** The node's LibreOffice. Thread-safe; its futures fail with a refusal. */
public final class Office implements AutoCloseable {
  public static final String NOT_INSTALLED =
      "LibreOffice was not found, so only PDFs and images can be shared: install"
          + " libreoffice-impress, libreoffice-writer, libreoffice-calc and libreoffice-math,"
          + " or set presentation-sharing-app";

  private final Settings settings;
  private final boolean installed;
  private final Supervisor<OfficeProcess> supervisor;

  public Office(Settings settings) {
    this.settings = settings;
    this.installed = executable(settings.get(PresentationKeys.APP));
    this.supervisor = new Supervisor<>("LibreOffice", () -> new OfficeProcess(settings));
  }

  public boolean installed() {
    return installed;
  }

  public void start() {
    if (installed) {
      supervisor.start();
    }
  }

  /**
   * Writes the document as a PDF. Of a long deck, the first slide is written alone beforehand, and
   * {@code onFirstPage} is then called on another thread.
   */
  public CompletableFuture<Path> convert(
      Path source, Path pdf, Path firstPage, Runnable onFirstPage) {
    if (!installed) {
      return CompletableFuture.failedFuture(new Refusal(Refusal.Reason.INVALID, NOT_INSTALLED));
    }
    return supervisor.submit(
        PresentationKeys.timeout(settings),
        office -> office.convert(source, pdf, new Inspection(settings, firstPage, onFirstPage)));
  }

  @Override
  public void close() {
    supervisor.close();
  }

  private static boolean executable(String app) {
    String searched = app.contains("/") ? "" : System.getenv().getOrDefault("PATH", "");
    return Arrays.stream(searched.split(File.pathSeparator))
        .map(folder -> Path.of(folder).resolve(app))
        .anyMatch(file -> Files.isRegularFile(file) && Files.isExecutable(file));
  }
}
