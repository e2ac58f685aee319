package org.telepresence.presentation.office;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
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
  private final Optional<Path> program;
  private final Supervisor<OfficeProcess> supervisor;

  public Office(Settings settings) {
    this.settings = settings;
    this.program = find(settings.get(PresentationKeys.APP));
    this.supervisor =
        new Supervisor<>("LibreOffice", () -> new OfficeProcess(program.orElseThrow(), settings));
  }

  public boolean installed() {
    return program.isPresent();
  }

  public void start() {
    if (installed()) {
      supervisor.start();
    }
  }

  /** Gives the PDF's path. */
  public CompletableFuture<Path> convert(Conversion conversion) {
    if (!installed()) {
      return CompletableFuture.failedFuture(new Refusal(Refusal.Reason.INVALID, NOT_INSTALLED));
    }
    return supervisor.submit(
        PresentationKeys.timeout(settings), office -> office.convert(conversion));
  }

  @Override
  public void close() {
    supervisor.close();
  }

  private static Optional<Path> find(String app) {
    String searched = app.contains("/") ? "" : System.getenv().getOrDefault("PATH", "");
    return Arrays.stream(searched.split(File.pathSeparator))
        .map(folder -> Path.of(folder).resolve(app))
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }
}
