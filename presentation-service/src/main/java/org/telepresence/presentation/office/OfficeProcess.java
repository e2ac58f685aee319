package org.telepresence.presentation.office;

import com.sun.star.document.MacroExecMode;
import com.sun.star.document.UpdateDocMode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jodconverter.core.office.OfficeException;
import org.jodconverter.local.LocalConverter;
import org.jodconverter.local.filter.DefaultFilterChain;
import org.jodconverter.local.filter.Filter;
import org.jodconverter.local.office.PasswordProtectedException;
import org.jodconverter.local.task.LoadDocumentMode;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.config.PresentationKeys;
import org.telepresence.common.config.Settings;
import org.telepresence.presentation.child.Child;

/**
 * One run of LibreOffice with a profile of its own. It runs under {@code guard.sh}, which kills it
 * and removes the profile as soon as this JVM's end of a pipe closes, for whatever reason.
 */
final class OfficeProcess implements Child {
  static final String DAMAGED = "the document is damaged, or LibreOffice has no filter for it";
  private static final long CONNECT_PAUSE_MS = 100;

  private final int maxPages;
  private final Path scratch;
  private final OfficeAddress address;
  private final Process guard;
  private final OfficeSession session = new OfficeSession();

  OfficeProcess(Settings settings) throws IOException, NoSuchAlgorithmException {
    maxPages = settings.get(PresentationKeys.MAX_PAGES);
    scratch = Files.createTempDirectory("telepresence-office-");
    address = OfficeAddress.choose(settings.get(PresentationKeys.OFFICE_PORT), scratch);
    Path profile = scratch.resolve("profile");
    install("registrymodifications.xcu", Files.createDirectories(profile.resolve("user")));

    String profileUrl = profile.toUri().toString().replaceFirst("/$", "");

    List<String> command = new ArrayList<>();
    command.addAll(List.of("bash", "-c", resource("guard.sh"), "guard", scratch.toString()));
    command.addAll(List.of(address.name(), instancePipe(profileUrl)));
    command.addAll(LOW_PRIORITY);
    command.addAll(
        List.of(
            settings.get(PresentationKeys.APP),
            "--accept=" + address.accept() + ";urp;",
            "-env:UserInstallation=" + profileUrl,
            "--headless",
            "--invisible",
            "--nodefault",
            "--nolockcheck",
            "--nologo",
            "--norestore"));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().keySet().removeIf(name -> name.startsWith("TELEPRESENCE_"));
    builder.environment().put("TMPDIR", scratch.toString());
    guard =
        builder.redirectErrorStream(true).redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
  }

  /** The PDF export's options. */
  static Map<String, Object> pagesUpTo(int last) {
    return Map.of("PageRange", "1-" + last, "ExportBookmarks", false, "ExportFormFields", false);
  }

  @Override
  public void prepare() throws Exception {
    while (!session.connect(address)) {
      if (!guard.isAlive()) {
        throw new IOException("it ended with status " + guard.exitValue());
      }
      Thread.sleep(CONNECT_PAUSE_MS);
    }
    // The first conversion loads Impress, the fonts and the PDF export.
    convert(install("warm-up.fodp", scratch), scratch.resolve("warm-up.pdf"));
  }

  /** Exports one page more than is allowed, so that a longer document shows but takes no longer. */
  Path convert(Path source, Path pdf, Filter... filters) throws OfficeException {
    try {
      LocalConverter.builder()
          .officeManager(session)
          .loadDocumentMode(LoadDocumentMode.LOCAL)
          .loadProperty("MacroExecutionMode", MacroExecMode.NEVER_EXECUTE)
          .loadProperty("UpdateDocMode", UpdateDocMode.NO_UPDATE)
          .storeProperty("FilterData", pagesUpTo(maxPages + 1))
          .filterChain(new DefaultFilterChain(false, filters))
          .build()
          .convert(source.toFile())
          .to(pdf.toFile())
          .execute();
      return pdf;
    } catch (PasswordProtectedException e) {
      throw new Refusal(Refusal.Reason.INVALID, "the document is protected by a password");
    } catch (OfficeException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof Refusal refusal) {
          throw refusal;
        }
      }
      if (session.isRunning()) {
        throw new Refusal(Refusal.Reason.INVALID, DAMAGED);
      }
      throw e;
    }
  }

  @Override
  public boolean alive() {
    return guard.isAlive() && session.isRunning();
  }

  @Override
  public void kill() {
    session.stop();
    try {
      guard.getOutputStream().close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** LibreOffice also listens on a pipe named after its profile, and leaves it behind if killed. */
  private static String instancePipe(String profileUrl) throws NoSuchAlgorithmException {
    StringBuilder name = new StringBuilder("SingleOfficeIPC_");
    byte[] url = profileUrl.getBytes(StandardCharsets.UTF_16LE);
    for (byte part : MessageDigest.getInstance("MD5").digest(url)) {
      name.append(Integer.toHexString(part & 0xff));
    }
    return name.toString();
  }

  private static Path install(String name, Path folder) throws IOException {
    return Files.writeString(folder.resolve(name), resource(name));
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = Objects.requireNonNull(OfficeProcess.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
