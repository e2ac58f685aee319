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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.config.PresentationKeys;
import org.telepresence.common.config.Settings;
import org.telepresence.common.files.FileNames;
import org.telepresence.presentation.child.Child;

/**
 * One run of LibreOffice with a profile of its own. It runs under {@code guard.sh}, which kills it
 * and removes the profile as soon as this JVM's end of a pipe closes, for whatever reason.
 */
final class OfficeProcess implements Child {
  static final String DAMAGED = "the document is damaged, or LibreOffice has no filter for it";
  private static final Logger LOG = LoggerFactory.getLogger(OfficeProcess.class);
  private static final long CONNECT_PAUSE_MS = 100;

  private final Settings settings;
  private final Path scratch;
  private final OfficeAddress address;
  private final Process guard;
  private final OfficeSession session = new OfficeSession();

  OfficeProcess(Path program, Settings settings) throws IOException, NoSuchAlgorithmException {
    this.settings = settings;
    scratch = Files.createTempDirectory("telepresence-office-");
    address = OfficeAddress.choose(settings.get(PresentationKeys.OFFICE_PORT), scratch);
    Path profile = scratch.resolve("profile");
    install("registrymodifications.xcu", Files.createDirectories(profile.resolve("user")));

    String profileUrl = profile.toUri().toString().replaceFirst("/$", "");

    List<String> command = new ArrayList<>();
    command.addAll(List.of("bash", "-c", resource("guard.sh"), "guard", scratch.toString()));
    command.addAll(List.of(address.name(), instancePipe(profileUrl)));
    command.addAll(LOW_PRIORITY);
    if (Landlock.available()) {
      command.addAll(Child.java(SandboxMain.class, "-Xmx32m"));
      command.add(scratch.toString());
    } else {
      LOG.warn("This system has no Landlock, so a deck may show any picture file that we can read");
    }
    command.addAll(
        List.of(
            program.toRealPath().toString(),
            "--accept=" + address.accept() + ";urp;",
            "-env:UserInstallation=" + profileUrl,
            "--headless",
            "--invisible",
            "--nodefault",
            "--nolockcheck",
            "--nologo",
            "--norestore"));
    ProcessBuilder builder = Child.process(command);
    builder.environment().put("TMPDIR", scratch.toString());
    guard = builder.redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
  }

  /** The PDF export's options. Shrinking pictures can take longer than all the rest together. */
  static Map<String, Object> pagesUpTo(int last) {
    return Map.of(
        "PageRange",
        "1-" + last,
        "ReduceImageResolution",
        false,
        "ExportBookmarks",
        false,
        "ExportFormFields",
        false);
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
    export(install("warm-up.fodp", scratch), scratch.resolve("warm-up.pdf"));
  }

  /** LibreOffice works on a copy, since it may open no file outside its scratch folder. */
  Path convert(Conversion conversion) throws IOException, OfficeException {
    Path source = scratch.resolve("document." + conversion.extension());
    Path draft = scratch.resolve("draft.pdf");
    try {
      Files.copy(conversion.source(), source);
      export(source, draft, new Inspection(settings, conversion, draft));
      return deliver(draft, conversion.pdf());
    } catch (IOException e) {
      throw noRoom(e);
    } finally {
      Files.deleteIfExists(source);
      Files.deleteIfExists(draft);
    }
  }

  /** A deck that was closed meanwhile has no folder left, which is no fault of LibreOffice's. */
  static Path deliver(Path draft, Path pdf) {
    try {
      return Files.move(draft, pdf);
    } catch (IOException e) {
      throw noRoom(e);
    }
  }

  private static Refusal noRoom(IOException cause) {
    return new Refusal(Refusal.Reason.FULL, "cannot store the pages: " + FileNames.reasonOf(cause));
  }

  /** Exports one page more than is allowed, so that a longer document shows but takes no longer. */
  private void export(Path source, Path pdf, Filter... filters) throws OfficeException {
    try {
      LocalConverter.builder()
          .officeManager(session)
          .loadDocumentMode(LoadDocumentMode.LOCAL)
          .loadProperty("MacroExecutionMode", MacroExecMode.NEVER_EXECUTE)
          .loadProperty("UpdateDocMode", UpdateDocMode.NO_UPDATE)
          .storeProperty("FilterData", pagesUpTo(settings.get(PresentationKeys.MAX_PAGES) + 1))
          .filterChain(new DefaultFilterChain(false, filters))
          .build()
          .convert(source.toFile())
          .to(pdf.toFile())
          .execute();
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
